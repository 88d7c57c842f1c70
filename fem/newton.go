package fem

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"
	"sync/atomic"

	"github.com/tipfield/tipfield/fem/internal/cholesky"
	"github.com/tipfield/tipfield/fem/internal/policy"
)

func (s *Solver) solveWatched(x []float64) error {
	for _, unknown := range s.watch.Unknowns {
		s.factor.SetLoad(unknown, s.load(unknown))
	}
	s.work.Iterations++
	return s.factor.SolveWanted(x)
}

// iterate brings the watched parts into equilibrium, from displacements that have
// been evaluated, and whose product with A is known.
func (s *Solver) iterate(ctx context.Context) error {
	s.accelerator.reset()
	progress := newProgress(len(s.watch.Contacts))
	for {
		// Smooth contacts that go round in a circle have followed a flow that was not yet right, so then they wait for it.
		switched := (!progress.circling || s.rubs() || s.misfit() <= 1) && s.switchContacts(progress)
		if switched {
			progress.reach(s.contactState())
		}
		misfit := s.misfit()
		if !switched && progress.converged(misfit, s.tolerance) {
			s.policy.TouchSwitched() // friction may have turned, and A·u with it
			return s.factorise(ctx)
		}
		outlook, hopeless := progress.note(misfit, switched)
		if hopeless {
			return errDiverged
		}
		if err := ctx.Err(); err != nil {
			return err
		}
		const halfYield = 0.5
		changed, err := s.refresh(ctx, outlook, progress.switches > 0 && misfit*s.tolerance > halfYield)
		if err != nil {
			return err
		}
		if changed {
			s.accelerator.reset()
			progress.restart()
		}
		falling, err := s.advance()
		if err != nil {
			return err
		}
		if falling {
			progress.fell()
		}
		progress.moved = s.accelerator.moved(s)
	}
}

// advance takes one accelerated step, shortened if it overshoots. It reports whether the
// body is falling: where a material softens, the force along a step can grow with it, and
// the next equilibrium lies further on. The step is then lengthened until the body resists.
func (s *Solver) advance() (falling bool, err error) {
	a := &s.accelerator
	slope, err := a.direct(s)
	if err != nil {
		return false, err
	}
	// Regula falsi on the residual's component along the step.
	const enough, growing, attempts = 0.5, 1.01, 6
	length, low, lowSlope := 1.0, 0.0, slope
	high, highSlope := math.Inf(1), 0.0
	for attempt := 0; ; attempt++ {
		a.move(s, length)
		if err := s.evaluate(); err != nil {
			return false, err
		}
		now := a.slope(s)
		falling = falling || slope > 0 && now > growing*slope
		if math.Abs(now) <= enough*slope || !falling && attempt == 0 && now > 0 || attempt == attempts || !(slope > 0) {
			return falling, nil
		}
		if now > 0 {
			low, lowSlope = length, now
		} else {
			high, highSlope = length, now
		}
		if length *= 2; finite(high) {
			length = low + (high-low)*min(max(lowSlope/(lowSlope-highSlope), 0.1), 0.9)
		}
	}
}

// evaluate updates the pseudo-force of the watched parts, with the contacts staying
// in the state that they have in A.
func (s *Solver) evaluate() error {
	for _, i := range s.watch.Contacts {
		s.contact(i).findPseudoForce(s.u)
	}
	s.collect(s.watch.Contacts, nil)
	return s.evaluateSolids(s.watch.Elements)
}

func (s *Solver) evaluateSolids(elements []int32) error {
	var failed atomic.Bool
	inChunks(len(elements), s.chunk(), func(w *workspace, i int) {
		if e := elements[i]; s.solids[e].evaluate(w, s.u, s.policy.Tiers[e] < policy.BusyTier) != nil {
			failed.Store(true)
		} else {
			s.parts[e].measureDrift(s.areas)
		}
	})
	s.collect(elements, nil)
	if !failed.Load() {
		return nil
	}
	var w workspace // the first to fail is named, whichever thread met it
	for _, e := range elements {
		if err := s.solids[e].evaluate(&w, s.u, true); err != nil && allFinite(w.tensors[0][:]...) {
			return &failure{fmt.Errorf("the material's stress update failed in element %d: %w", s.model.Mesh.ElementLabel(int(e)), err)}
		}
	}
	return errDiverged
}

// collect adds the parts' changes of pseudo-force to its sum, and to also, if given.
func (s *Solver) collect(parts []int32, also []float64) {
	for _, i := range parts {
		p := &s.parts[i]
		if !p.changed {
			continue
		}
		for row, unknown := range p.unknowns {
			s.pseudoForce[unknown] += p.change[row]
		}
		if p.changed = false; also != nil {
			for row, unknown := range p.unknowns {
				also[unknown] += p.change[row]
			}
		}
	}
}

// switchContacts puts the watched contacts into the states that the
// displacements ask for, and reports whether any changed.
func (s *Solver) switchContacts(progress *progress) (switched bool) {
	// A face that is closed too far pulls only at its edge, and would open node by node. So
	// at first those that barely press open with the ones that pull.
	const barely, boldRounds = 0.2, 2
	least := 0.0
	if progress.switches < boldRounds && !s.rubs() {
		least = barely * s.strongestPull()
	}
	for _, i := range s.watch.Contacts {
		l := s.contact(i)
		next := l.next(s.u, s.slack())
		switch {
		case least > 0 && l.touch != apart && l.pressure(s.u) < least:
			next = apart
		case progress.circling && l.touch == sticking && next == apart:
			next = sliding // it may be the force of sticking that lifts it off
		}
		switched = s.switchContact(i, next) || switched
	}
	s.collect(s.watch.Contacts, nil)
	return switched
}

// strongestPull is that of the closed contacts that are about to open, in MPa.
func (s *Solver) strongestPull() (pull float64) {
	for _, i := range s.watch.Contacts {
		if l := s.contact(i); l.touch != apart {
			pull = max(pull, -l.pressure(s.u))
		}
	}
	if pull <= s.slack() {
		return 0
	}
	return pull
}

// rubs reports whether a watched contact has friction, which must follow the pressure in every iteration.
func (s *Solver) rubs() bool {
	return slices.ContainsFunc(s.watch.Contacts, func(i int32) bool { return s.contact(i).Friction > 0 })
}

// contactState is a hash of what the watched contacts do.
func (s *Solver) contactState() (hash uint64) {
	const prime = 1099511628211
	for _, i := range s.watch.Contacts {
		hash = (hash + 1 + uint64(s.contact(i).touch)) * prime
	}
	return hash
}

func (s *Solver) switchContact(part int32, next touch) (switched bool) {
	l := s.contact(part)
	switched = next != l.touch
	if switched || l.Friction > 0 && next == sliding {
		l.touch = next
		l.aim(s.u)
		if modulus := l.tangent(s.u); switched || l.outdated(&modulus) {
			l.setModulus(&modulus, s.u, s.product)
			s.policy.Switch(part)
		}
		l.findPseudoForce(s.u)
	}
	return switched
}

// slack is the stress, in MPa, that is too small to change a contact's state.
func (s *Solver) slack() float64 { return 1e-3 * s.tolerance * s.typicalStress() }

// typicalStress is in MPa, and finite for an elastic body too.
func (s *Solver) typicalStress() float64 {
	const typicalYieldStrain = 1e-3
	return min(s.yieldStress, typicalYieldStrain*s.solids[0].material.Young())
}

func (s *Solver) residual(unknown int32) float64 {
	return s.external[unknown] + s.pseudoForce[unknown] - s.product[unknown]
}

// misfit is the largest residual over the one that is allowed.
func (s *Solver) misfit() float64 {
	rubbing := 0.0 // the largest pressure on a face that slides with friction
	for _, i := range s.watch.Contacts {
		if l := s.contact(i); l.touch == sliding && l.Friction > 0 {
			rubbing = max(rubbing, l.pressure(s.u))
		}
	}
	stress := s.yieldStress
	if rubbing > 0 {
		stress = min(stress, rubbing)
	}
	worst := 0.0
	for _, unknown := range s.watch.Unknowns {
		if size := math.Abs(s.residual(unknown)); !(size <= worst*s.areas[unknown]) {
			if worst = size / s.areas[unknown]; math.IsNaN(worst) {
				break
			}
		}
	}
	return worst / max(s.tolerance*stress, s.slack())
}

func (s *Solver) factorise(ctx context.Context) error {
	return s.policy.Factorise(ctx, matrices{s})
}

func isSingular(err error) bool {
	var singular *cholesky.SingularError
	return errors.As(err, &singular)
}

// refresh puts into A the fresh tangents that the policy chooses, and brings the
// factor up to date. It reports whether A has changed. Far from equilibrium, after a
// contact has switched, the penalty on a new overlap blinds the line search, so soft
// tangents would throw the step anywhere.
func (s *Solver) refresh(ctx context.Context, ahead policy.Outlook, far bool) (changed bool, err error) {
	chosen, changed := s.policy.Refresh(ahead)
	// A trace of the elastic modulus keeps A definite in perfect plasticity, and
	// more of it where the symmetric part of the tangent is not.
	stiffenings := []float64{1e-6, 1e-2, 0.3, 1}
	if far {
		stiffenings = []float64{0.1, 1}
	}
	for _, stiffening := range stiffenings {
		inChunks(len(chosen), s.chunk(), func(w *workspace, i int) { s.solids[chosen[i]].adopt(w, stiffening) })
		for _, e := range chosen {
			s.policy.Touch(e)
		}
		s.collect(chosen, s.product)
		if err = s.factorise(ctx); !isSingular(err) {
			return changed, err
		}
	}
	return changed, errDiverged
}
