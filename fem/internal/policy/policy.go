package policy

import (
	"context"

	"github.com/tipfield/tipfield/fem/internal/cholesky"
)

// Part is what the solver reports of an element or a contact.
type Part struct {
	// YieldRatio is the largest ratio of trial stress to yield stress at its points.
	YieldRatio float64
	// Drift is the squared size, as a stress, of the last change of its pseudo-force:
	// its share of the residual, and so a measure of how stale its matrix is.
	Drift float64
	// Inelastic counts the points that flow, or are in A as if they did.
	Inelastic int32
	Strains   int32 // components, over all its points
	Yielded   bool  // in some converged increment
	Watched   bool
	// Altered is set by [Policy.Alter], and cleared by the solver.
	Altered bool
	listed  bool // among the altered
}

// Contact is what the solver reports of a contact besides.
type Contact struct {
	Closed   bool
	Switched bool // since the last converged increment
	// Gap is that of the last converged increment, and Closing how much it fell then.
	Gap, Closing float64
}

// Body is the model that the policy serves.
type Body interface {
	Contact(part int) Contact
	// Nodes starts, for a contact, with its own node.
	Nodes(part int) []int
	ElementsAt(node int) []int32
	// Solid reports whether the mesh has three dimensions.
	Solid() bool
	// DropMatrix frees an elastic element's share of A.
	DropMatrix(element int)
}

// Policy holds the decisions, and the record that they rest on.
type Policy struct {
	Watch Watch
	Record
	// Remaining is the number of increments in the step after this one.
	Remaining float64
	// Dozing allows parts to be calm.
	Dozing bool
	// Calm marks the parts of tier 0 that are far from any change. Their displacements may be unknown, and they have no record.
	Calm []bool
	// followed counts for each part the latest increments in a row, up to two, in which it was not calm.
	followed []uint8
	// restless lists those that are not calm. After a sweep, Converged or Widen brings it up to date.
	restless []int32
	// halo marks the elements round the upper tiers of a solid, and is otherwise nil.
	halo []bool
	// Rearranged is set when parts that were calm may have left tier 0, and cleared by the solver.
	Rearranged bool

	body     Body
	factor   *cholesky.Factor
	parts    []Part
	elements int       // the number of parts that are
	unknowns [][]int32 // of each part
	// ampleSpare is the memory that the factor may use to save work, once tier 0 has changed often.
	ampleSpare int64
	promotions int     // arrangements that could change tier 0
	touched    bool    // whether A has changed since it was factorised
	switched   []int32 // contacts that have changed in A, and not yet in the factor
	altered    []int32
	chosen     []int32 // scratch
}

// Record is what a snapshot must hold of a policy. Its lists have an entry for each part.
type Record struct {
	// Tiers sorts the parts by how often they change. Tier 0 holds what is far
	// from yielding, and tier 1 what seldom yields.
	Tiers []uint8
	// Activity is the share of the recent increments in which an element flowed, times Weight.
	Activity []float64
	Weight   float64
	// Ratio is the yield ratio in the last increment, Rise how much it grew then,
	// and Peak the greatest of late.
	Ratio, Rise, Peak []float64
	Savings           [cholesky.Tiers]float64 // see tiersWorthRefreshing
	Spent             float64                 // on refreshing, since the last arrangement
	Price             float64                 // of the last arrangement
}

// New returns the policy for some parts, which the solver keeps up to date.
func New(body Body, factor *cholesky.Factor, parts []Part, elements int, unknowns [][]int32, unknownCount int) *Policy {
	p := &Policy{body: body, factor: factor, parts: parts, elements: elements, unknowns: unknowns}
	p.Tiers, p.Watch.listed = make([]uint8, len(parts)), make([]bool, unknownCount)
	p.Calm, p.followed = make([]bool, len(parts)), make([]uint8, len(parts))
	for _, vector := range []*[]float64{&p.Activity, &p.Ratio, &p.Rise, &p.Peak} {
		*vector = make([]float64, len(parts))
	}
	if body.Solid() {
		p.halo = make([]bool, elements)
	}
	return p
}

// remembered is the number of increments over which an activity fades.
const remembered = 50

// Converged takes note of an increment in which some elements flowed, and some contacts switched.
func (p *Policy) Converged(flowed []int, switched []int32) {
	const memory, peakMemory = 1 - 1.0/remembered, 1 - 1.0/500
	p.Weight, p.restless = memory*p.Weight+1, p.restless[:0]
	for i, calm := range p.Calm {
		if p.StaysCalm(i) {
			continue
		}
		ratio := p.parts[i].YieldRatio
		if calm {
			p.followed[i], p.Activity[i], p.Rise[i], p.Ratio[i], p.Peak[i] = 0, 0, 0, ratio, ratio
			continue
		}
		p.restless = append(p.restless, int32(i))
		p.followed[i], p.Rise[i], p.Ratio[i] = min(p.followed[i]+1, 2), ratio-p.Ratio[i], ratio
		p.Peak[i] = max(peakMemory*p.Peak[i], ratio)
		if p.Activity[i] *= memory; p.Activity[i] < 1e-6 {
			p.Activity[i] = 0
		}
	}
	for _, e := range flowed {
		p.Activity[e]++
	}
	for _, part := range switched {
		p.Peak[part] = 1
	}
}

// Touch notes that a part's share of A has changed.
func (p *Policy) Touch(part int32) {
	p.factor.Touch(int(part))
	p.touched = true
	p.Alter(part)
}

// Alter notes that what the solver has derived from a part's matrix is out of date.
func (p *Policy) Alter(part int32) {
	e := &p.parts[part]
	if !e.listed {
		p.altered = append(p.altered, part)
	}
	e.Altered, e.listed = true, true
}

// TakeAltered lists the parts that were altered since the last call. The list holds until the next is.
func (p *Policy) TakeAltered() []int32 {
	altered := p.altered
	for _, part := range altered {
		p.parts[part].listed = false
	}
	p.altered = altered[:0]
	return altered
}

// Switch is Touch for a contact, whose tier may have to change first. [Policy.TouchSwitched] completes it.
func (p *Policy) Switch(part int32) { p.switched = append(p.switched, part) }

// TouchSwitched passes the contacts' changes on to the factor.
func (p *Policy) TouchSwitched() {
	for _, i := range p.switched {
		p.Touch(i)
	}
	p.switched = p.switched[:0]
}

// Factorise brings the factor up to date with A.
func (p *Policy) Factorise(ctx context.Context, matrices cholesky.Source) error {
	p.touched = false
	return p.factor.Factorise(ctx, matrices)
}

// Reset returns to the last converged increment. The solver then chooses what to watch, and calls [Policy.List].
func (p *Policy) Reset() {
	for i := range p.parts {
		p.parts[i].YieldRatio, p.parts[i].Watched, p.Calm[i], p.followed[i] = p.Ratio[i], false, false, 1
	}
	p.touched = true
	p.findRestless()
	p.findHalo()
}

// KeepsMatrix reports whether an elastic matrix will be needed again, as those above tier 0 are.
func (p *Policy) KeepsMatrix(part int) bool { return p.Tiers[part] > 0 }

// Budget shares out a limit on the memory, of which the rest of the solver takes some
// bytes. It returns the least that the model needs, which may be above the limit.
// In a body that stays linear, only a change of supports could use a cache.
func (p *Policy) Budget(limit, taken int64, linear bool) (needed int64) {
	needed = p.factor.Bytes() + taken
	// Plastic states, the caller and the system need room too. The ceiling keeps
	// a million unknowns within 16 GB on a larger machine as well.
	const ceiling = 10e9
	if comfortable := min(limit/5*3, ceiling); needed > comfortable {
		needed -= p.factor.Economise(needed - comfortable)
	}
	if needed > limit {
		return needed
	}
	p.factor.Confine((limit - needed) / 2)
	const least, most = 64 << 20, 1 << 30
	spare := min(max(needed/4, least), most, (limit-needed)/4)
	if linear {
		spare = min(spare, least)
	}
	p.factor.Spare(spare)
	p.ampleSpare = min(max(needed, least), 2*most, (limit-needed)/4)
	return needed
}
