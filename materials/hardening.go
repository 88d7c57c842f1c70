package materials

import (
	"cmp"
	"math"
	"slices"
	"sort"

	"github.com/tipfield/tipfield/internal/fault"
	"github.com/tipfield/tipfield/materials/internal/lanes"
)

// flowCurve gives the yield stress and its first two derivatives at an
// accumulated plastic strain.
type flowCurve interface {
	at(p float64) (stress, slope, curvature float64)
	// after is at(p + increment) for a caller that knows the stress at p.
	after(p, stressAtP, increment float64) (stress, slope, curvature float64)
	// inLanes is the curve as the vector kernel takes it.
	inLanes() lanes.Curve
}

// curve checks the constants and builds their law. A law that softens faster
// than young would snap back: one strain would have several stresses.
func (iso *Isotropic) curve(young float64) (flowCurve, *fault.Error) {
	switch iso.Law {
	case Voce:
		return newVoce(iso, young)
	case Swift:
		return newSwift(iso)
	case RambergOsgood:
		return newRambergOsgood(iso)
	case Table:
		return newTable(iso, young)
	}
	return nil, fault.New("law is %q", iso.Law).Fix("choose voce, swift, ramberg-osgood or table")
}

// usesOnly refuses a constant of another law, which would be silently ignored.
func (iso *Isotropic) usesOnly(names ...string) *fault.Error {
	for _, constant := range []struct {
		name  string
		value float64
	}{
		{"yield", iso.Yield}, {"q", iso.Q}, {"b", iso.B}, {"c", iso.C}, {"k", iso.K}, {"n", iso.N},
		{"offset", iso.Offset}, {"points", float64(len(iso.Points))},
	} {
		if constant.value != 0 && !slices.Contains(names, constant.name) {
			return fault.New("%s is no constant of the %s law", constant.name, iso.Law).Fix("give only %v", names)
		}
	}
	return nil
}

type voceCurve struct{ yield, q, b float64 }

func newVoce(iso *Isotropic, young float64) (flowCurve, *fault.Error) {
	if err := cmp.Or(iso.usesOnly("yield", "q", "b"), positive("yield", iso.Yield), notNegative("b", iso.B)); err != nil {
		return nil, err
	}
	switch {
	case !finite(iso.Q) || iso.Yield+iso.Q <= 0:
		return nil, fault.New("q is %g", iso.Q).Fix("give a finite value above %g, so that the yield stress stays positive", -iso.Yield)
	case iso.Q != 0 && iso.B == 0:
		return nil, fault.New("b is 0, so q would never act").Fix("give b, the rate of saturation, or leave q out")
	case iso.Q*iso.B <= -young:
		return nil, fault.New("b is %g, so the material softens faster than young", iso.B).Fix("keep b below %.4g", -young/iso.Q)
	}
	return &voceCurve{iso.Yield, iso.Q, iso.B}, nil
}

func (v *voceCurve) at(p float64) (stress, slope, curvature float64) {
	left, mean := decay(v.b * p)
	initial := v.q * v.b
	return v.yield + initial*p*mean, initial * left, -v.b * initial * left
}

func (v *voceCurve) after(p, stressAtP, increment float64) (stress, slope, curvature float64) {
	if increment > 0 {
		return v.at(p + increment)
	}
	slope = v.b * (v.yield + v.q - stressAtP)
	return stressAtP, slope, -v.b * slope
}

func (v *voceCurve) inLanes() lanes.Curve {
	return lanes.Curve{Rate: lanes.All(v.b), Saturation: lanes.All(v.yield + v.q)}
}

// powerCurve is yield·(1 + p/prestrain)^exponent: Swift's law, and
// Ramberg and Osgood's with its offset as the prestrain.
type powerCurve struct{ yield, prestrain, exponent float64 }

func newSwift(iso *Isotropic) (flowCurve, *fault.Error) {
	if err := cmp.Or(iso.usesOnly("yield", "c", "n"), positive("yield", iso.Yield), positive("c", iso.C)); err != nil {
		return nil, err
	}
	if !(iso.N > 0 && iso.N <= 1) {
		return nil, fault.New("n is %g", iso.N).Fix("give Swift's exponent, above 0 and at most 1")
	}
	prestrain := math.Pow(iso.Yield/iso.C, 1/iso.N)
	if positive("prestrain", prestrain) != nil {
		return nil, fault.New("n is %g, which makes the prestrain (yield/c)^(1/n) %g", iso.N, prestrain).Fix("check yield, c and n")
	}
	return &powerCurve{iso.Yield, prestrain, iso.N}, nil
}

func newRambergOsgood(iso *Isotropic) (flowCurve, *fault.Error) {
	offset := cmp.Or(iso.Offset, defaultOffset)
	if err := cmp.Or(iso.usesOnly("k", "n", "offset"), positive("k", iso.K), positive("n", iso.N), positive("offset", offset)); err != nil {
		return nil, err
	}
	if iso.N <= 1 {
		return nil, fault.New("n is %g, but the plastic strain is (σ/k)^n with n above 1", iso.N).
			Fix("if that is the exponent n′ of (σ/k)^(1/n′), give %.4g", 1/iso.N)
	}
	if offset > 0.01 {
		return nil, fault.New("offset is %g", offset).Fix("give a plastic strain of at most 0.01, as a ratio")
	}
	return &powerCurve{iso.K * math.Pow(offset, 1/iso.N), offset, 1 / iso.N}, nil
}

func (c *powerCurve) at(p float64) (stress, slope, curvature float64) {
	inverse := 1 / (c.prestrain + p)
	stress = c.yield * math.Exp(-c.exponent*math.Log(c.prestrain*inverse)) // twice as fast as math.Pow
	slope = c.exponent * stress * inverse
	return stress, slope, (c.exponent - 1) * slope * inverse
}

// after sums the binomial series for a short step, which is most steps, and is
// several times quicker than the logarithm and exponential.
func (c *powerCurve) after(p, stressAtP, increment float64) (stress, slope, curvature float64) {
	const short = 1.0 / 64 // the first term left out is below 1e-15
	if increment > short*(c.prestrain+p) {
		return c.at(p + increment)
	}
	x, n := increment/(c.prestrain+p), c.exponent
	sum := 1 + (n-6)*(1.0/7)*x
	sum = 1 + (n-4)*(1.0/5)*x*(1+(n-5)*(1.0/6)*x*sum)
	sum = 1 + (n-2)*(1.0/3)*x*(1+(n-3)*(1.0/4)*x*sum)
	stress = stressAtP * (1 + n*x*(1+(n-1)*(1.0/2)*x*sum))
	inverse := 1 / (c.prestrain + p + increment)
	slope = n * stress * inverse
	return stress, slope, (n - 1) * slope * inverse
}

func (c *powerCurve) inLanes() lanes.Curve {
	return lanes.Curve{Power: true, Exponent: lanes.All(c.exponent), Prestrain: lanes.All(c.prestrain)}
}

// tableCurve holds straight pieces, of which the last is flat and endless.
type tableCurve []tablePiece

type tablePiece struct{ start, stress, slope float64 }

func newTable(iso *Isotropic, young float64) (flowCurve, *fault.Error) {
	if err := iso.usesOnly("points"); err != nil {
		return nil, err
	}
	if len(iso.Points) == 0 {
		return nil, fault.New("points is empty").Fix("give rows of stress and plastic strain")
	}
	if len(iso.Points) > maxTablePoints {
		return nil, fault.New("points has %d rows", len(iso.Points)).Fix("thin the table to at most %d", maxTablePoints)
	}
	if first := iso.Points[0].PlasticStrain; first != 0 {
		return nil, fault.New("points starts at a plastic strain of %g", first).Fix("start with the yield stress, at zero plastic strain")
	}
	pieces := make(tableCurve, len(iso.Points))
	for i, point := range iso.Points {
		if positive("stress", point.Stress) != nil {
			return nil, fault.New("points has a stress of %g in row %d", point.Stress, i+1).Fix("give finite stresses above zero")
		}
		pieces[i] = tablePiece{start: point.PlasticStrain, stress: point.Stress}
		if i == 0 {
			continue
		}
		before := &pieces[i-1]
		if positive("step", point.PlasticStrain-before.start) != nil {
			return nil, fault.New("points has a plastic strain of %g in row %d, after %g", point.PlasticStrain, i+1, before.start).
				Fix("make the plastic strain rise from row to row")
		}
		if before.slope = (point.Stress - before.stress) / (point.PlasticStrain - before.start); before.slope <= -young {
			return nil, fault.New("points softens faster than young in row %d", i+1).Fix("smooth the drop from %g to %g MPa", before.stress, point.Stress)
		}
	}
	return pieces, nil
}

func (t tableCurve) pieceAt(p float64) int {
	return sort.Search(len(t)-1, func(i int) bool { return t[i+1].start > p })
}

func (t tableCurve) at(p float64) (stress, slope, curvature float64) {
	piece := &t[t.pieceAt(p)]
	return piece.stress + piece.slope*(p-piece.start), piece.slope, 0
}

func (t tableCurve) after(p, _, increment float64) (stress, slope, curvature float64) {
	return t.at(p + increment)
}

// inLanes is flat. Each point brings the slope of its own piece.
func (tableCurve) inLanes() lanes.Curve { return lanes.Curve{} }

// decay returns exp(−x), and its mean (1 − exp(−x))/x over [0, x]. For small x
// the series is quicker than the exponential, and free of its cancellation.
func decay(x float64) (left, mean float64) {
	if x > 0.1 {
		left = math.Exp(-x)
		return left, (1 - left) / x
	}
	x2 := x * x
	low := (1 - x*(1.0/2)) + x2*(1.0/6-x*(1.0/24))
	high := (1.0/120 - x*(1.0/720)) + x2*((1.0/5040-x*(1.0/40320))+x2*(1.0/362880))
	mean = low + x2*x2*high
	return 1 - x*mean, mean
}
