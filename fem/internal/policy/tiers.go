package policy

import (
	"slices"

	"github.com/tipfield/tipfield/fem/internal/cholesky"
)

// BusyTier is the lowest tier of the parts that change in every cycle.
const BusyTier = 2

const topTier = cholesky.Tiers - 1

// The activity from which a part belongs in tiers 2 and 3.
var busy = [cholesky.Tiers]float64{2: 0.12, 3: 0.25}

// worthwhile is how many times its price refreshing must cost before the parts are sorted anew.
const worthwhile = 8

// nearFlow is the yield ratio from which an element may soon yield.
const nearFlow = 0.85

// RearrangeIfDue sorts the parts anew once refreshing has cost several times what that did before.
// In a long run it also does when the flow has outgrown the tiers, since it would iterate through tier 0 from then on.
func (p *Policy) RearrangeIfDue() {
	switch {
	case p.Dozing && p.outgrown():
		p.rearrange(true)
	case p.Spent > worthwhile*p.Price:
		p.rearrange(false)
	}
}

// outgrown reports whether an element of tier 0 has flowed, or in a solid whether one is well past being busy.
func (p *Policy) outgrown() bool {
	if p.longSolid() {
		const overdue = 0.2 * remembered
		return slices.ContainsFunc(p.Watch.Elements, func(e int32) bool { return p.Tiers[e] == 0 && p.Activity[e] > overdue })
	}
	return slices.ContainsFunc(p.Watch.Elements, func(e int32) bool { return p.Tiers[e] == 0 && p.Ratio[e] >= 1 }) && !p.crowded()
}

// rearrange sorts the parts into tiers. Tier 0 is dear to change, so it is left
// alone unless promote is set; then all that may yield soon leaves it at once.
func (p *Policy) rearrange(promote bool) {
	tiers := make([]uint8, len(p.parts))
	if p.longSolid() {
		p.rankBricks(tiers[:p.elements])
	} else {
		p.rankElements(tiers[:p.elements], promote)
	}
	p.rankContacts(tiers)
	if !promote {
		for i, was := range p.Tiers {
			if tiers[i] = max(tiers[i], 1); was == 0 {
				tiers[i] = 0
			}
		}
	} else {
		const often = 3
		if p.promotions++; p.promotions == often {
			p.factor.Spare(p.ampleSpare)
		}
	}
	p.factor.Arrange(tiers)
	p.factor.StartEstimate()
	p.Spent, p.Price = 0, sortingCost*float64(len(tiers))
	for i, tier := range tiers {
		if tier > 0 {
			p.Price += p.factor.Estimate(i)
		} else if i < p.elements && p.parts[i].Inelastic == 0 {
			p.body.DropMatrix(i)
		}
	}
	if !slices.Equal(p.Tiers, tiers) {
		p.touched, p.Rearranged = true, p.Dozing
	}
	p.Tiers = tiers
	p.findHalo()
	p.want()
}

// promoteIfDue sorts the parts anew when tier 0 is about to change, unless in a
// crowded model that would be at almost every increment.
func (p *Policy) promoteIfDue(refreshing bool) {
	if slices.ContainsFunc(p.switched, func(i int32) bool { return p.Tiers[i] == 0 }) ||
		refreshing && (p.Spent > worthwhile/2*p.Price || !p.crowded()) {
		p.rearrange(true)
	} else if slices.ContainsFunc(p.switched, func(i int32) bool { return p.Tiers[i] == 1 }) {
		p.rearrange(false)
	}
}

// crowded reports whether so much of the mesh may flow that a tier of it would
// cost more to refactor than the whole does without one.
func (p *Policy) crowded() bool {
	if p.longSolid() {
		return true
	}
	count := 0
	for e := range p.elements {
		if p.mayFlowSoon(e) {
			count++
		}
	}
	const crowd = 0.3
	return float64(count) > crowd*float64(p.elements)
}

// rankElements puts what flows often into the upper tiers, with a ring round it for the
// tip to move into. Tier 1 takes what may flow soon, or in a crowded model one more ring.
func (p *Policy) rankElements(tiers []uint8, promote bool) {
	// Too short a record would put all that has ever flowed in the top tier.
	const shortest = 10
	weight := max(p.Weight, shortest)
	near := p.around(1, func(e int) bool { return p.Activity[e] > busy[2]*weight })
	for e := range near {
		if p.Activity[e] > busy[3]*weight {
			tiers[e] = 3
		} else if near[e] {
			tiers[e] = 2
		}
	}
	crowded := promote && p.crowded()
	if crowded {
		p.spread(near)
	}
	for e := range near {
		if near[e] || !crowded && p.mayFlowSoon(e) {
			tiers[e] = max(tiers[e], 1)
		}
	}
}

// rankContacts puts the contacts that may switch in the top tier, since their changes are never
// put off. So are those round the busy elements, whose nodes are the next to be released.
func (p *Policy) rankContacts(tiers []uint8) {
	near := make([]bool, p.elements)
	beside := func(part int) []int32 { return p.body.ElementsAt(p.body.Nodes(part)[0]) }
	for e := range near {
		near[e] = tiers[e] > 1
	}
	for part := p.elements; part < len(tiers); part++ {
		if c := p.body.Contact(part); c.Switched || c.Closed || p.Peak[part] > nearFlow {
			tiers[part] = topTier
			for _, e := range beside(part) {
				near[e] = true
			}
		}
	}
	p.spread(near)
	p.spread(near)
	for part := p.elements; part < len(tiers); part++ {
		for _, e := range beside(part) {
			if tiers[part] = max(tiers[part], min(tiers[e], 1)); near[e] {
				tiers[part] = topTier
			}
		}
	}
}

// around marks the chosen elements, and some rings of their neighbours.
func (p *Policy) around(rings int, chosen func(element int) bool) []bool {
	marked := make([]bool, p.elements)
	for e := range marked {
		marked[e] = chosen(e)
	}
	for range rings {
		p.spread(marked)
	}
	return marked
}

// spread marks the elements that share a node with a marked one.
func (p *Policy) spread(marked []bool) {
	for e, was := range slices.Clone(marked[:p.elements]) {
		if !was {
			continue
		}
		for _, node := range p.body.Nodes(e) {
			for _, other := range p.body.ElementsAt(node) {
				marked[other] = true
			}
		}
	}
}

func (p *Policy) mayFlowSoon(element int) bool {
	e := &p.parts[element]
	if e.Yielded {
		// Residual stress keeps a wake near its yield surface long after it has stopped flowing.
		const lately = 1e-2
		return e.Inelastic > 0 || p.Activity[element] > lately
	}
	atStepEnd := e.YieldRatio + min(p.Remaining, 8)*max(p.Rise[element], 0)
	return e.Inelastic > 0 || max(p.Peak[element], atStepEnd) > nearFlow
}
