package materials

import (
	"fmt"
	"slices"
)

// Update finds the stress at a total strain, from the state old of the last
// converged step. It writes stress always, tangent unless it is nil, and next
// only when the point yielded. Both states have the length StateSize, and next
// may be old. It allocates nothing.
func (m *Model) Update(next, old []float64, strain, stress *Tensor, tangent *Tangent) (yielded bool, err error) {
	steps := [1]step{{old: old}}
	s := &steps[0]
	if m.start(s, strain, false); !m.advance(&steps, next) {
		return false, failedReturn(old, strain)
	}
	stress.compose(m.bulk*(strain[0]+strain[1]+strain[2]), s.stress.axial, s.stress.rest)
	if tangent != nil {
		s.solidTangent(tangent, m.bulk)
	}
	return s.yielded, nil
}

// UpdatePlaneStress is Update with σ_zz = 0. It reads the strain's xx, yy and
// xy, and writes its zz. The tangent is the condensed one, with zeros in the
// rows and columns that leave the plane.
func (m *Model) UpdatePlaneStress(next, old []float64, strain, stress *Tensor, tangent *Tangent) (yielded bool, err error) {
	steps := [1]step{{old: old}}
	s := &steps[0]
	if m.start(s, strain, true); !m.advance(&steps, next) {
		return false, failedReturn(old, strain)
	}
	xx, yy, xy := inPlane(s.stress.axial, s.stress.rest)
	stress[0], stress[1], stress[2], stress[3], stress[4], stress[5] = xx, yy, 0, xy, 0, 0
	strain[2] = (xx+yy)/(3*m.bulk) - strain[0] - strain[1]
	if tangent != nil {
		s.planeTangent(tangent)
	}
	return s.yielded, nil
}

func (m *Model) start(s *step, strain *Tensor, planeStress bool) {
	if planeStress {
		s.stiffness = m.plane
		m.try(s, strain[0]+strain[1], shears{diagonal: (strain[0] - strain[1]) * rootThird, xy: strain[3] * rootTwoThirds})
		return
	}
	s.stiffness = m.solid
	axial, rest := deviatorOf(strain)
	m.try(s, axial, rest)
}

// advance completes a single step that has been tried, and reports whether it could.
func (m *Model) advance(steps *[1]step, next []float64) bool {
	if m.solve(steps[:]) >= 0 {
		return false
	}
	if steps[0].yielded {
		m.commit(&steps[0], next)
	}
	return true
}

// Drive takes a virgin point through uniaxial strains, starting from zero, and
// writes the stress at each into stresses. The strain is taken to run straight
// from one value to the next, and the result is exact however far apart they are.
func (m *Model) Drive(stresses, strains []float64) error {
	if len(stresses) < len(strains) {
		return fmt.Errorf("there is room for %d stresses, and there are %d strains", len(stresses), len(strains))
	}
	state := make([]float64, m.StateSize())
	for i, strain := range strains {
		steps := [1]step{{stiffness: stiffness{m.young, m.young}, old: state}}
		if m.try(&steps[0], strain, shears{}); !finite(strain) || !m.advance(&steps, state) {
			return fmt.Errorf("no stress can be found at strain %d of the history, %g", i+1, strain)
		}
		stresses[i] = steps[0].stress.axial
	}
	return nil
}

// failedReturn gives what is needed to replay an update without its mesh.
func failedReturn(state []float64, strain *Tensor) error {
	return fmt.Errorf("the stress cannot be returned to the yield surface at the strain %v, from the state %v", *strain, slices.Clone(state))
}
