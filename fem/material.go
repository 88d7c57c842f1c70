package fem

import (
	"math"

	"github.com/tipfield/tipfield/fem/internal/element"
	"github.com/tipfield/tipfield/materials"
)

// Material is a stress update, such as a [materials.Model]. It is isotropic while it
// is elastic, and several goroutines may use it at once.
type Material interface {
	// Young is in MPa.
	Young() float64
	Poisson() float64
	// InitialYield is the stress, in MPa, by which residuals are judged. It is +Inf for an elastic material.
	InitialYield() float64
	// StateSize is 0 for an elastic material. Any other's state is all zeros while it
	// is virgin, and starts with the plastic strain and the accumulated plastic strain.
	StateSize() int
	// Flow updates the points of a bit mask, and returns those that yield. It writes only their next states and tangents.
	Flow(points *materials.Points, chosen uint32) (yielded uint32, err error)
	// ElasticDomain is a ball of deviatoric strains within which a state cannot flow.
	ElasticDomain(state []float64) (centre materials.Tensor, radius float64)
}

// material is a Material in the model's state of stress.
type material struct {
	Material
	section   Section
	stateSize int
	elastic   element.Modulus
	// These are the elastic constants in the state of stress. Across is 0 in plane stress, and otherwise 1.
	lame, twoG, across float64
	// contraction is the elastic zz strain for a unit sum of xx and yy in plane
	// stress, and otherwise zero.
	contraction float64
	planeStress bool
	virgin      domain
}

// domain is the ball of deviatoric strains in which a point stays elastic.
type domain struct {
	centre materials.Tensor
	scale  float64 // one over the squared radius
}

func newMaterial(source Material, planeStress bool) *material {
	m := &material{Material: source, stateSize: source.StateSize(), planeStress: planeStress}
	poisson := source.Poisson()
	m.twoG = source.Young() / (1 + poisson)
	m.lame, m.across = m.twoG*poisson/(1-2*poisson), 1
	if planeStress {
		m.contraction, m.lame, m.across = -poisson/(1-poisson), m.twoG*poisson/(1-poisson), 0
	}
	var tangent materials.Tangent
	for i := range tangent {
		var strain materials.Tensor
		strain[i] = 1
		m.setStress((*materials.Tensor)(&tangent[i]), &strain, &noStrain)
	}
	m.elastic.Set(&tangent, len(tangent), 0, &m.elastic)
	if m.yields() {
		m.virgin.set(m, make([]float64, m.stateSize))
	}
	return m
}

// setStress writes that of a strain less its plastic part. The stress may be the strain.
func (m *material) setStress(stress, strain, plastic *materials.Tensor) {
	x, y, z := strain[0]-plastic[0], strain[1]-plastic[1], m.across*(strain[2]-plastic[2])
	mean := m.lame * (x + y + z)
	stress[0], stress[1], stress[2] = mean+m.twoG*x, mean+m.twoG*y, m.across*mean+m.twoG*z+0 // the sum turns −0 into 0
	stress[3], stress[4], stress[5] = m.twoG*(strain[3]-plastic[3]), m.twoG*(strain[4]-plastic[4]), m.twoG*(strain[5]-plastic[5])
}

// noStrain must not be changed.
var noStrain materials.Tensor

func (m *material) yields() bool { return m.stateSize > 0 }

// ratioPerStrain bounds what a strain of unit length adds to a virgin point's yield ratio.
func (m *material) ratioPerStrain() float64 {
	return (1 + math.Sqrt2*math.Abs(m.contraction)) * math.Sqrt(m.virgin.scale)
}

func plasticStrain(state []float64) *materials.Tensor { return (*materials.Tensor)(state) }

// lockedThinning is the zz strain of a point in plane stress whose other
// strains are zero.
func (m *material) lockedThinning(state []float64) float64 {
	plastic := plasticStrain(state)
	return plastic[2] - m.contraction*(plastic[0]+plastic[1])
}

func (d *domain) set(m *material, state []float64) {
	var radius float64
	if d.centre, radius = m.ElasticDomain(state); m.planeStress {
		d.centre[2] -= m.lockedThinning(state)
	}
	d.scale = 1 / max(radius*radius, math.SmallestNonzeroFloat32)
}

// squaredRatio is the squared ratio of the elastic trial stress to the yield stress.
func (d *domain) squaredRatio(strain *materials.Tensor, contraction float64) float64 {
	c := &d.centre
	x, y, z := strain[0]-c[0], strain[1]-c[1], strain[2]+contraction*(strain[0]+strain[1])-c[2]
	xy, xz, yz := strain[3]-c[3], strain[4]-c[4], strain[5]-c[5]
	return (((x-y)*(x-y)+(y-z)*(y-z)+(z-x)*(z-x))*(1.0/3) + xy*xy + xz*xz + yz*yz) * d.scale
}
