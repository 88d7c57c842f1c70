package fem

import (
	"context"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/tipfield/tipfield/fem/internal/cholesky"
	"github.com/tipfield/tipfield/fem/internal/dense"
	"github.com/tipfield/tipfield/fem/internal/policy"
	"github.com/tipfield/tipfield/internal/parallel"
)

// The reserves of a part are kept in these places.
const (
	strainReserve = iota // as a share of the virgin yield strain
	gapReserve           // mm
	driftReserve         // of the displacement gradient, at finite strain
)

// dozeAfter is the number of increments from which the calm part of the body may sleep.
// A shorter run would not repay the learning.
var dozeAfter = 100

// prepareDozing decides whether the next step lets the body sleep. An elastic
// body has no cycles to learn from.
func (s *Solver) prepareDozing() {
	s.policy.Dozing = (s.model.Long || s.work.Increments >= dozeAfter) && finite(s.yieldStress)
	if s.policy.Dozing && s.scales == nil {
		s.scales = make([]float64, len(s.u))
		for i := range s.scales {
			s.scales[i] = s.stiffnesses[i] / s.areas[i]
		}
	}
}

// sweep extends the watched displacements to the rest of the body, unless they are on
// line, and checks the parts that are not watched. It reports whether any has begun to
// yield or has changed its contact. If so these, and those near to it, are now watched.
// If not, the true residual is checked.
func (s *Solver) sweep(onLine bool) (missed bool, err error) {
	for _, unknown := range s.watch.Unknowns {
		s.factor.SetLoad(unknown, s.product[unknown])
	}
	s.updateWitness()
	s.missed.Store(false)
	through := s.sweepAll
	if s.policy.Dozing {
		through = s.sweepAwake
	}
	work, lowest, err := through(onLine)
	if err != nil {
		return false, err
	}
	if !s.missed.Load() {
		return false, s.checkResidual(work)
	}
	s.policy.Widen(lowest)
	return true, nil
}

// sweepAll returns the witness's w·A·u, and the lowest tier that it has screened.
func (s *Solver) sweepAll(onLine bool) (work float64, lowest uint8, err error) {
	if !onLine {
		if err := s.factor.Solve(s.u); err != nil {
			return 0, 0, err
		}
	}
	parallel.Chunks(len(s.parts), 8*s.chunk(), func(lo, hi int) { screen{s}.Check(s.tree.Elements[lo:hi], s.u) })
	return floats.Dot(s.witness.image, s.u), 0, nil
}

// sweepAwake is sweepAll for a long run. There most misses are at the tip, and the
// rest of the body can wait until that is right.
func (s *Solver) sweepAwake(onLine bool) (work float64, lowest uint8, err error) {
	job := cholesky.Sweep{Monitor: screen{s}, X: s.u, Known: cholesky.Tiers, Tally: s.witness.image, Scales: s.scales, First: policy.BusyTier}
	if onLine {
		job.Known = 1 // the line is not known where the body has slept
	}
	if s.sleepless {
		job.Scales = nil
	}
	job.Enough = func() bool {
		if s.missed.Load() {
			lowest = policy.BusyTier
		}
		return lowest > 0
	}
	work, err = s.factor.Sweep(job)
	return work, lowest, err
}

// screen is the monitor of a sweep. Only a calm part has reserves, and the rest of the
// solver knows nothing of one but that it is calm. So sleep changes no result.
type screen struct{ *Solver }

func (s screen) Check(parts []int32, u []float64) cholesky.Reserves {
	w, _ := workspaces.Get().(*workspace)
	defer workspaces.Put(w)
	reserves, solid := cholesky.Reserves{math.Inf(1), math.Inf(1), math.Inf(1)}, s.model.Mesh.Dimension() == 3
	for n, i := range parts {
		if solid && int(i) < len(s.solids) && s.sketchOf[i] == nil {
			s.lookAhead(parts, n)
		}
		kind, reserve := strainReserve, 0.0
		switch {
		case s.reports[i].Watched:
			s.policy.SetCalm(i, false)
		case int(i) < len(s.solids):
			if reserve = s.checkSolid(w, i, u); s.model.Finite && reserve > 0 {
				reserve = s.solids[i].reserveDrift(reserve, &reserves[driftReserve])
			}
		default:
			kind, reserve = gapReserve, s.checkContact(i, u)
		}
		if reserve < reserves[kind] {
			reserves[kind] = reserve
		}
	}
	return reserves
}

// lookAhead asks the memory for what the bricks after the nth will need. Screening waits on little else.
func (s screen) lookAhead(parts []int32, n int) {
	if n+4 < len(parts) && int(parts[n+4]) < len(s.solids) {
		i := parts[n+4]
		dense.Prefetch(s.solids[i : i+1])
		dense.Prefetch(s.parts[i : i+1])
	}
	if n+2 < len(parts) && int(parts[n+2]) < len(s.solids) {
		e := &s.solids[parts[n+2]]
		e.Prefetch()
		if dense.Prefetch(e.firsts); e.history != nil {
			dense.Prefetch(e.history.domains)
		}
	}
}

func (s screen) checkSolid(w *workspace, i int32, u []float64) (reserve float64) {
	if k := s.sketchOf[i]; k != nil {
		if ratio, narrowest := k.yieldRatio(u); ratio < sketchy {
			return s.policy.Becalm(i, ratio) * narrowest
		}
	}
	e := &s.solids[i]
	if !e.material.yields() && e.exact == nil {
		s.policy.Becalm(i, 0)
		return math.Inf(1)
	}
	// Rounding alone can put a point on the yield surface this far outside.
	const rounding = 1e-9
	if e.screen(w, u); e.YieldRatio > 1+rounding {
		s.missed.Store(true)
	}
	if reserve = s.policy.Becalm(i, e.YieldRatio); reserve > 0 && e.history != nil {
		reserve *= e.history.narrowest
	}
	return reserve
}

func (s screen) checkContact(i int32, u []float64) (reserve float64) {
	l := s.contact(i)
	if l.next(u, s.slack()) != l.touch {
		l.Watched = true
		s.policy.SetCalm(i, false)
		s.missed.Store(true)
		return 0
	}
	// Friction would start from where the faces last were.
	if s.policy.SetCalm(i, s.policy.MayBeCalm(i) && l.touch == apart && l.Friction == 0); !s.policy.Calm[i] {
		return 0
	}
	if !slices.ContainsFunc(l.unknowns, func(unknown int32) bool { return !s.factor.Held(unknown) }) {
		return math.Inf(1) // in the ligament
	}
	return l.opening(u)
}

// disturbContact has a contact screened again. One that is held keeps no reserve against being moved.
func (s *Solver) disturbContact(part int32) {
	if int(part) >= len(s.solids) {
		s.factor.Disturb(int(part))
	}
}

func (s screen) Demand(parts []int32, change []float64) (demand cholesky.Reserves) {
	w, _ := workspaces.Get().(*workspace)
	defer workspaces.Put(w)
	squared, steepest, solid := 0.0, 0.0, s.model.Mesh.Dimension() == 3
	for n, i := range parts {
		if int(i) >= len(s.solids) {
			demand[gapReserve] = max(demand[gapReserve], math.Abs(s.contact(i).opening(change)))
			continue
		}
		if k := s.sketchOf[i]; k != nil {
			squared = max(squared, k.squaredDemand(change))
			continue
		}
		if solid {
			s.lookAhead(parts, n)
		}
		strain, gradient := s.solids[i].squaredDemands(w, change)
		squared, steepest = max(squared, strain), max(steepest, gradient)
	}
	demand[strainReserve], demand[driftReserve] = math.Sqrt(squared), math.Sqrt(steepest)
	return demand
}

// squaredDemands are what a change of the displacements does to a virgin element's yield ratio, and to its drift.
func (e *solid) squaredDemands(w *workspace, change []float64) (ratio, drift float64) {
	m, x := e.material, e.exact
	switch {
	case !m.yields():
		return 0, 0
	case x != nil && x.sketch != nil:
		distortion, gradient := x.sketch.LargestDrift(change, &unitQuad, nil)
		return float64(distortion) * m.virgin.scale, float64(gradient)
	}
	if ratio = e.LargestDistortion(e.displace(w, change), m.contraction) * m.virgin.scale; x != nil && x.finite {
		drift = e.LargestGradient(w.nodal[:])
	}
	return ratio, drift * drift
}

// keepDisplacements makes those of the parts that are not calm the last equilibrium's.
func (s *Solver) keepDisplacements() {
	u, converged, lastChange := s.u, s.converged, s.lastChange
	if !s.policy.Dozing {
		floats.SubTo(lastChange, u, converged)
		copy(converged, u)
		return
	}
	s.factor.EachRestless(func(unknowns []int32) {
		for _, i := range unknowns {
			lastChange[i], converged[i] = u[i]-converged[i], u[i]
		}
	})
}

// recoverSleepers finds the displacements that may have been asleep in the last equilibrium, once
// the solver has returned to it. If that fails, so will the next increment.
func (s *Solver) recoverSleepers(known []bool) {
	solution := make([]float64, len(s.u))
	if !s.policy.Dozing || s.factorise(context.Background()) != nil || s.factor.Solve(solution) != nil {
		return
	}
	for i := range known {
		if !known[i] {
			s.u[i], s.converged[i] = solution[i], solution[i]
		}
	}
}
