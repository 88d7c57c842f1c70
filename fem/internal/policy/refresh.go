package policy

import (
	"math"

	"github.com/tipfield/tipfield/fem/internal/cholesky"
)

// Costs are estimates of time, in operations of the matrix kernel.
const (
	flowCost    = 4000 // to update one point that flows
	elementCost = 250  // to visit an element, for each of its unknowns
	sortingCost = 3000 // to arrange the tiers anew, for each part
)

// aftermath multiplies the cost of refreshing the lower tiers in a long run. They flow only near
// a peak, so fresh tangents serve there for an increment or two, and must then be taken out again.
const aftermath = 3

// Outlook is what an iteration has ahead of it with the present A.
type Outlook struct {
	Misfit, Rate float64
	Stuck        bool // so that fresh tangents are worth any price
}

// UsualOutlook is assumed where there is nothing to go by.
var UsualOutlook = Outlook{Misfit: 300, Rate: 0.35}

// saving is the number of iterations that fresh tangents would save, if the
// given share of the residual came from parts that stay as they are.
func (o Outlook) saving(stale float64) float64 {
	const newtonRate = 0.02
	return math.Log(max(o.Misfit, 1)) * (1/math.Log(max(newtonRate, stale*o.Rate)) - 1/math.Log(o.Rate))
}

func (p *Policy) matrixCost(element int32) float64 {
	rows, columns := float64(len(p.unknowns[element])), float64(p.parts[element].Strains)
	return rows*columns*(rows+60) + 4*elementCost*rows
}

// Refresh chooses the elements whose fresh tangents should go into A: those of as many
// tiers, from the top, as the expected saving of iterations pays for. It reports
// whether A will then have changed. The list holds until the next call.
func (p *Policy) Refresh(ahead Outlook) (chosen []int32, changed bool) {
	least := p.leastDrift(ahead)
	lowest := p.tiersWorthRefreshing(ahead, least)
	p.promoteIfDue(lowest == 0)
	p.TouchSwitched()
	p.chosen = p.chosen[:0]
	for _, e := range p.Watch.Elements {
		if int(p.Tiers[e]) >= lowest && p.parts[e].stale(least) {
			p.chosen = append(p.chosen, e)
		}
	}
	return p.chosen, p.touched || len(p.chosen) > 0
}

// leastDrift is the drift below which an element's tangents can stay: all such
// elements together leave too little of the residual to slow the iteration.
func (p *Policy) leastDrift(ahead Outlook) float64 {
	total, count := 0.0, 1
	for _, i := range p.Watch.Elements {
		if e := &p.parts[i]; e.Inelastic > 0 && !ahead.Stuck {
			total, count = total+e.Drift, count+1
		}
	}
	const negligible = 0.02
	return negligible * total / float64(count)
}

func (e *Part) stale(leastDrift float64) bool { return e.Inelastic > 0 && e.Drift >= leastDrift }

// tiersWorthRefreshing returns the lowest tier to refresh. A tier that is too
// dear for now saves up what the slow iterations cost, as one rents skis until
// the rent would have bought them.
func (p *Policy) tiersWorthRefreshing(ahead Outlook, leastDrift float64) int {
	var costs, drifts [cholesky.Tiers]float64
	iteration, whole := p.Watch.cost, math.SmallestNonzeroFloat64
	p.factor.StartEstimate()
	for _, i := range p.switched {
		p.Spent += p.factor.Estimate(int(i))
	}
	for tier := cholesky.Tiers - 1; tier >= 0; tier-- {
		for _, i := range p.Watch.Elements {
			if int(p.Tiers[i]) != tier {
				continue
			}
			e := &p.parts[i]
			iteration += elementCost * float64(len(p.unknowns[i]))
			iteration += flowCost * float64(e.Inelastic)
			if e.stale(leastDrift) {
				costs[tier] += p.factor.Estimate(int(i)) + p.matrixCost(i)
				drifts[tier] += e.Drift
			}
		}
		if whole += drifts[tier]; p.Dozing && tier < BusyTier {
			costs[tier] *= aftermath
		}
	}
	lowest, total, left, best := cholesky.Tiers, 0.0, whole, 0.0
	var savings [cholesky.Tiers + 1]float64 // in iterations, by the lowest tier refreshed
	for tier := cholesky.Tiers - 1; tier >= 0; tier-- {
		total, left = total+costs[tier], max(left-drifts[tier], 0)
		savings[tier] = ahead.saving(math.Sqrt(left / whole))
		gain := savings[tier]*iteration + p.Savings[tier] - total
		if costs[tier] > 0 && (ahead.Stuck || savings[tier] > 0.5 && gain > best) {
			lowest, best = tier, gain
		}
	}
	for tier, cost := range costs {
		if tier >= lowest {
			p.Savings[tier], p.Spent = 0, p.Spent+cost
		} else if cost > 0 {
			const kept = 1.0 / 6 // most of the rent is for flow that will have ended before the tier is bought
			p.Savings[tier] += kept * iteration * min(max(savings[tier]-savings[lowest], 0), 1)
		}
	}
	return lowest
}
