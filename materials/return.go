package materials

import (
	"math"
	"math/bits"

	"github.com/tipfield/tipfield/materials/internal/lanes"
)

const (
	// After freeIterations every other iteration bisects, which bounds the work
	// on a jagged table.
	freeIterations = 8
	maxIterations  = 400
	// keptDecays is how many back stresses have their decay kept between the
	// passes of an iteration. Any further ones work it out again.
	keptDecays = 4
)

type deviator struct {
	axial float64
	rest  shears
}

// step is one update, reduced to deviators. With the plastic increment Δp along
// the unit direction N, a back stress A becomes A·e + h·N, where e = exp(−γΔp)
// and h = (c/γ)(1 − e). On an axis of stiffness M the yield condition gives
//
//	N = (trial stress − ΣA·e) / (Y + Σh + M·Δp),
//
// so that |N| = 1 is one scalar equation for Δp.
type step struct {
	stiffness
	old         []float64 // the state before
	yielded     bool
	stress      deviator  // the trial stress, until commit makes it the final one
	increment   float64   // Δp
	direction   deviator  // N
	turn        deviator  // dN/dΔp
	lengthSlope float64   // d|N|/dΔp
	inverse     stiffness // one over N's denominator
	yield       float64   // Y
	decays      [keptDecays]struct{ left, mean float64 }

	// These serve the search for Δp.
	modulus                      float64 // the stiffness along the trial direction
	low, high                    float64 // a bracket
	length                       float64 // |N|
	resistance, slope, curvature float64 // Y + Σh, and its derivatives
	axialRise, shearRise         float64 // the slopes of the logarithms of N's denominators
}

// try sets the trial stress for the deviator of a total strain, and whether that lies outside the yield surface.
func (m *Model) try(s *step, axial float64, rest shears) {
	if m.curve == nil {
		s.stress.axial, s.stress.rest = s.axial*axial, rest.times(s.shear)
		return
	}
	plasticAxial, plasticRest := deviatorOf((*Tensor)(s.old))
	axial, rest = s.axial*(axial-plasticAxial), rest.plus(-1, plasticRest).times(s.shear)
	s.stress.axial, s.stress.rest = axial, rest

	backAxial, backRest := m.totalBackStress(s.old)
	axial, rest = axial-backAxial, rest.plus(-1, backRest)
	squared, limit := axial*axial+rest.dot(rest), (m.yield+s.old[lanes.HardeningAt])*(1+lanes.ElasticMargin)
	s.yielded, s.modulus = !(squared <= limit*limit), s.shear+(s.axial-s.shear)*axial*axial/squared
	s.increment, s.low, s.high = 0, 0, math.Inf(1)
}

// solve finds the plastic increments of the steps that yield, by Halley's method inside a bracket. It
// returns the first that has none, or −1. Each operation waits on the one before it, so the
// steps go abreast and the processor works on several at once.
func (m *Model) solve(steps []step) (failed int) {
	var open uint32
	for i := range steps {
		if steps[i].yielded {
			open |= 1 << i
		}
	}
	for iteration := 0; open != 0; iteration++ {
		for rest := open; rest != 0; rest &= rest - 1 {
			m.harden(&steps[bits.TrailingZeros32(rest)])
		}
		for rest := open; rest != 0; rest &= rest - 1 {
			m.aim(&steps[bits.TrailingZeros32(rest)])
		}
		for rest := open; rest != 0; rest &= rest - 1 {
			i := bits.TrailingZeros32(rest)
			switch s := &steps[i]; {
			case math.Abs(s.length-1) <= lanes.Tolerance:
				open &^= 1 << i
			case !finite(s.length) || iteration == maxIterations:
				return i
			case !s.narrow(m.correction(s), iteration):
				open &^= 1 << i // rounding allows no better
			}
		}
	}
	return -1
}

// narrow moves the increment by a correction, or bisects if that leaves the bracket. It reports whether it could move.
func (s *step) narrow(correction float64, iteration int) bool {
	if s.length > 1 {
		s.low = s.increment
	} else {
		s.high = s.increment
	}
	next := s.increment + correction
	if stalled := iteration >= freeIterations && iteration%2 == 0; stalled || !(next > s.low && next < s.high) {
		next = min((s.low+s.high)/2, 2*s.low+math.Abs(s.length-1)/(s.inverse.shear*s.modulus))
		if next <= s.low || next >= s.high {
			return false
		}
	}
	s.increment = next
	return true
}

// harden finds the yield stress and the decays at the increment.
func (m *Model) harden(s *step) {
	for k, back := range m.back[:min(len(m.back), keptDecays)] {
		s.decays[k].left, s.decays[k].mean = decay(back.Gamma * s.increment)
	}
	s.yield, s.slope, s.curvature = m.curve.after(s.old[lanes.AccumulatedAt], m.yield+s.old[lanes.HardeningAt], s.increment)
}

// aim follows harden, and finds N with its derivative.
func (m *Model) aim(s *step) {
	resistance, slope, curvature := s.yield, s.slope, s.curvature
	// N's numerator and its derivative, which then become N and its own.
	axial, rest := s.stress.axial, s.stress.rest
	turnAxial, turnRest := 0.0, shears{}
	for k, back := range m.back {
		left, mean := s.decay(k, back.Gamma)
		backAxial, backRest := backStress(s.old, k)
		rate := back.Gamma * left
		axial, rest = axial-left*backAxial, rest.plus(-left, backRest)
		turnAxial, turnRest = turnAxial+rate*backAxial, turnRest.plus(rate, backRest)
		resistance, slope, curvature = resistance+back.C*s.increment*mean, slope+back.C*left, curvature-back.C*rate
	}
	inverse := stiffness{1 / (resistance + s.axial*s.increment), 1 / (resistance + s.shear*s.increment)}
	s.axialRise, s.shearRise = (slope+s.axial)*inverse.axial, (slope+s.shear)*inverse.shear
	axial, rest = axial*inverse.axial, rest.times(inverse.shear)
	turnAxial, turnRest = turnAxial*inverse.axial-s.axialRise*axial, turnRest.times(inverse.shear).plus(-s.shearRise, rest)
	s.resistance, s.slope, s.curvature, s.inverse = resistance, slope, curvature, inverse
	s.length, s.lengthSlope = math.Sqrt(axial*axial+rest.dot(rest)), axial*turnAxial+rest.dot(turnRest)
	s.direction.axial, s.direction.rest, s.turn.axial, s.turn.rest = axial, rest, turnAxial, turnRest
}

// correction is Halley's for the residual (|N| − 1)(Y + Σh + modulus·Δp), which is nearly linear in Δp.
func (m *Model) correction(s *step) float64 {
	n, turn, bend := &s.direction, &s.turn, 0.0
	for k, back := range m.back[:min(len(m.back), keptDecays)] {
		backAxial, backRest := backStress(s.old, k)
		bend += back.Gamma * back.Gamma * s.decays[k].left * (n.axial*backAxial + n.rest.dot(backRest))
	}
	excess, alongAxial := s.length-1, n.axial*turn.axial
	scale, rise, unit := s.resistance+s.modulus*s.increment, s.slope+s.modulus, 1/s.length
	first := s.lengthSlope * unit
	second := turn.axial*turn.axial + turn.rest.dot(turn.rest) - 2*(s.axialRise*alongAxial+s.shearRise*(s.lengthSlope-alongAxial)) - first*first
	return halley(scale*excess, rise*excess+scale*first, 2*rise*first+(scale*second-bend)*unit-s.curvature)
}

// halley returns the step to the root of a function with this value, slope and
// curvature. It is at most four times Newton's.
func halley(value, slope, curvature float64) float64 {
	denominator := slope*slope - 0.5*value*curvature
	if least := 0.25 * slope * slope; denominator < least {
		denominator = least
	}
	return -value * slope / denominator
}

func (s *step) decay(k int, gamma float64) (left, mean float64) {
	if k < keptDecays {
		return s.decays[k].left, s.decays[k].mean
	}
	return decay(gamma * s.increment)
}

// commit writes the new state, and turns the trial stress into the final one.
func (m *Model) commit(s *step, next []float64) {
	old := s.old
	axial, rest := s.increment*s.direction.axial, s.direction.rest.times(s.increment)
	s.stress.axial, s.stress.rest = s.stress.axial-s.axial*axial, s.stress.rest.plus(-s.shear, rest)
	plasticAxial, plasticRest := deviatorOf((*Tensor)(old))
	(*Tensor)(next).compose(0, 1.5*(plasticAxial+axial), plasticRest.plus(1, rest).times(1.5))
	next[lanes.AccumulatedAt], next[lanes.HardeningAt] = old[lanes.AccumulatedAt]+s.increment, s.yield-m.yield
	for k, back := range m.back {
		left, mean := s.decay(k, back.Gamma)
		backAxial, backRest := backStress(old, k)
		setBackStress(next, k, left*backAxial+back.C*mean*axial, backRest.times(left).plus(back.C*mean, rest))
	}
}
