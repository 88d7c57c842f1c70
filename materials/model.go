package materials

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/integrate/quad"

	"github.com/tipfield/tipfield/materials/internal/lanes"
)

// Model is a checked material. It never changes, so goroutines may share it;
// the history of each point lives in a state that the caller owns.
type Model struct {
	young, poisson float64
	bulk           float64
	solid, plane   stiffness
	yield          float64
	curve          flowCurve // nil when elastic
	back           []BackStress
	kernels        *kernelLaws // nil if the vector kernel cannot serve
}

// stiffness relates a stress deviator to its elastic strain.
type stiffness struct{ axial, shear float64 }

// New checks the constants and builds their model. The cause of a fault starts
// with the key of the constant, such as "isotropic.yield" or "kinematic.0.c".
func New(c Constants) (*Model, error) {
	if err := c.check(); err != nil {
		return nil, err
	}
	threeG := 1.5 * c.Young / (1 + c.Poisson)
	m := &Model{
		young: c.Young, poisson: c.Poisson,
		bulk:  c.Young / (3 * (1 - 2*c.Poisson)),
		solid: stiffness{threeG, threeG},
		plane: stiffness{c.Young / (2 * (1 - c.Poisson)), threeG},
		yield: math.Inf(1),
		back:  slices.Clone(c.Kinematic),
	}
	if c.Isotropic != nil {
		curve, err := c.Isotropic.curve(c.Young)
		if err != nil {
			return nil, within("isotropic", err)
		}
		m.curve = curve
		m.yield, _, _ = curve.at(0)
		m.kernels = m.newKernelLaws()
	}
	return m, nil
}

// Young returns Young's modulus in MPa.
func (m *Model) Young() float64 { return m.young }

// Poisson returns Poisson's ratio.
func (m *Model) Poisson() float64 { return m.poisson }

// InitialYield returns the elastic limit in MPa, or +Inf for an elastic material.
func (m *Model) InitialYield() float64 { return m.yield }

// ProofStress returns the stress in MPa of a tension test at a plastic strain of
// zero or more. It is +Inf for an elastic material.
func (m *Model) ProofStress(plasticStrain float64) float64 {
	if m.curve == nil {
		return m.yield
	}
	stress, _, _ := m.curve.at(plasticStrain)
	for _, back := range m.back {
		_, mean := decay(back.Gamma * plasticStrain)
		stress += back.C * plasticStrain * mean
	}
	return stress
}

// PlasticWork is the area, in MPa, under ProofStress up to a plastic strain.
func (m *Model) PlasticWork(plasticStrain float64) float64 {
	if plasticStrain == 0 {
		return 0
	}
	const gaussPoints = 5
	return quad.Fixed(m.ProofStress, 0, plasticStrain, gaussPoints, quad.Legendre{}, 0)
}

// YieldStrength is the 0.2 % proof stress in MPa, which handbook estimates of the
// plastic zone take. It is +Inf for an elastic material.
func (m *Model) YieldStrength() float64 { return m.ProofStress(0.002) }

// StateSize returns the length of a point's state, which is 0 for an elastic
// material. An all-zero state is virgin. Its first six values are the plastic
// strain, and the seventh is the accumulated plastic strain.
func (m *Model) StateSize() int {
	if m.curve == nil {
		return 0
	}
	return lanes.BackStressAt + len(m.back)*lanes.DeviatorSize
}

// ElasticDomain returns a ball of strains: the point stays elastic while
// |dev(strain) − centre| ≤ radius.
func (m *Model) ElasticDomain(state []float64) (centre Tensor, radius float64) {
	if m.curve == nil {
		return centre, math.Inf(1)
	}
	compliance := 1.5 / m.solid.shear
	axial, rest := m.totalBackStress(state)
	centre.compose(0, compliance*axial, rest.times(compliance))
	for i, plastic := range state[:len(centre)] {
		centre[i] += plastic
	}
	return centre, (m.yield + state[lanes.HardeningAt]) * compliance * (rootTwoThirds * (1 + lanes.ElasticMargin/2))
}

func (m *Model) totalBackStress(state []float64) (axial float64, rest shears) {
	for k := range m.back {
		a, r := backStress(state, k)
		axial, rest = axial+a, rest.plus(1, r)
	}
	return axial, rest
}

func backStress(state []float64, k int) (axial float64, rest shears) {
	d := (*[lanes.DeviatorSize]float64)(state[lanes.BackStressAt+k*lanes.DeviatorSize:])
	return d[0], shears{d[1], d[2], d[3], d[4]}
}

func setBackStress(state []float64, k int, axial float64, rest shears) {
	d := (*[lanes.DeviatorSize]float64)(state[lanes.BackStressAt+k*lanes.DeviatorSize:])
	d[0], d[1], d[2], d[3], d[4] = axial, rest.diagonal, rest.xy, rest.xz, rest.yz
}
