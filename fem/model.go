package fem

import (
	"math"
	"slices"

	"github.com/tipfield/tipfield/internal/fault"
	"github.com/tipfield/tipfield/materials"
	"github.com/tipfield/tipfield/mesh"
)

// Integration is the way in which an element is integrated.
type Integration uint8

const (
	// BBar takes the mean change of volume over a Quad4 or Hex8, so that plastic
	// flow does not lock. In plane stress, which cannot lock, it means Full, and
	// for a Quad8 or Hex20 it means Reduced.
	BBar Integration = iota
	// Full uses 2 Gauss points along each axis, or 3 for a Quad8 or Hex20. Triangles, wedges and tetrahedra take only this.
	Full
	// Reduced uses 2 Gauss points along each axis of a Quad8 or Hex20.
	Reduced
	// Uniform gives a Quad4 or Hex8 its mean strain, and needs [Section.Hourglass].
	Uniform
	// Incompatible adds modes to a Quad4 or Hex8 that let it bend without shear.
	Incompatible
	// BBarInPlane is BBar for a Quad4 or Hex8, but leaves a Quad4 no strain along z, as Abaqus does.
	BBarInPlane

	integrations
)

// Section gives elements their material and integration. Of several sections
// that hold an element, the last counts.
type Section struct {
	Elements    []int // nil: all
	Material    Material
	Integration Integration
	// Hourglass is the modulus, in MPa, with which Uniform elements resist the modes that
	// do not strain them. With HourglassByAxis, a motion is resisted only as far as the element is short along it.
	Hourglass       float64
	HourglassByAxis bool
	// Green makes the material see Green's strain, not the logarithmic one, in a finite model. It does not suit B-bar.
	Green bool
	// These set quadrilaterals apart from the model's: a thickness in mm unless it is zero, and plane stress.
	Thickness   float64
	PlaneStress bool
	// Thinning makes pressures in plane stress act on the present thickness of a finite model, not the first.
	Thinning bool
}

// DOF is the displacement of a node along x (axis 0), y or z.
type DOF = mesh.DOF

// Nodal is a force in N, a displacement in mm or a coefficient at one DOF.
type Nodal = mesh.Nodal

// Equation demands that the sum of Value times displacement be zero. Its first
// DOF is eliminated: it may be in other equations, but not first, nor held.
type Equation []Nodal

// Ground stands for a rigid plane as the other side of a contact.
const Ground = -1

// Contact keeps Normal·(u[Node] − u[Other]) from falling below zero, with
// Coulomb friction. The two sides touch in the unloaded body.
type Contact struct {
	Node, Other int
	Normal      [3]float64 // a unit vector
	Friction    float64    // Coulomb's coefficient
	Stiffness   float64    // N/mm, with which the sides resist an overlap; 0 allows none
}

// Model is a body with all that stays the same from step to step. Its supports,
// with the displacements of each step, must hold it without help from contact.
type Model struct {
	Mesh     *mesh.Mesh
	Sections []Section
	// A mesh of quadrilaterals has a thickness in mm, and is in plane strain
	// unless PlaneStress is set.
	PlaneStress bool
	Thickness   float64
	// Supports are zero throughout, and so are left out of the equations.
	Supports  []DOF
	Equations []Equation
	Contacts  []Contact
	// Stabilise holds the free hourglass modes of Reduced elements, with a
	// warning, for as long as the loads do no work on them.
	Stabilise bool
	// Finite takes strains and rotations of any size, and makes pressures follow their faces.
	// Forces and the normals of contacts keep their directions.
	Finite bool
	// Linearity is the share of its yield stress by which, at finite strain, an elastic element's stress
	// may be off while the solver takes it as linear. With zero, or without a yield stress, none is.
	Linearity float64
	// InitialStresses gives, by element, the stress at each point of the undeformed body, in MPa.
	// It may be nil, and so may an element's.
	InitialStresses [][]materials.Tensor
	// Releasable may name the DOFs that some steps hold and others do not. It changes only the work and the rounding.
	Releasable []DOF
	// Brief promises so little work that less time should go into ordering the unknowns.
	Brief bool
	// Long promises hundreds of increments, which the solver otherwise has to see before it prepares for more.
	Long bool
}

// Settings tune a Solver. The zero value gives the defaults.
type Settings struct {
	// Tolerance bounds every out-of-balance force, as a share of the force that
	// the yield stress puts on its node; a tenth of it bounds the estimated
	// relative error of the displacements. The default is 1e-4, and it may be
	// from 1e-12 to 0.1.
	Tolerance float64
	// MemoryLimit is in bytes. The default is the least of the machine's memory,
	// that of the container or batch job, and GOMEMLIMIT.
	MemoryLimit int64
}

func (s *Settings) check() error {
	if s.Tolerance != 0 && !(s.Tolerance >= 1e-12 && s.Tolerance <= 0.1) {
		return fault.New("the solver's tolerance is %g", s.Tolerance).Fix("give one from 1e-12 to 0.1")
	}
	if s.MemoryLimit < 0 {
		return fault.New("the solver's memory limit is %d bytes", s.MemoryLimit).Fix("give a positive one")
	}
	return nil
}

var axisNames = [3]string{"x", "y", "z"}

func finite(value float64) bool { return !math.IsNaN(value) && !math.IsInf(value, 0) }

// largestValue bounds lengths, loads and coefficients. It keeps their products
// from overflow, and every stiffness far below that which holds an unknown.
const largestValue = 1e20

func (m *Model) check() error {
	if m == nil || m.Mesh == nil || len(m.Mesh.Elements) == 0 {
		return fault.New("the model has no elements").Fix("give a mesh")
	}
	if m.Mesh.Dimension() == 2 && !(m.Thickness > 1/largestValue && m.Thickness < largestValue) {
		return fault.New("a plane model has the thickness %g", m.Thickness).Fix("give a positive one")
	}
	if err := m.checkElements(); err != nil {
		return err
	}
	for _, dof := range slices.Concat(m.Supports, m.Releasable) {
		if err := m.checkNodal(Nodal{DOF: dof}, "support or release"); err != nil {
			return err
		}
	}
	for _, equation := range m.Equations {
		if len(equation) == 0 || equation[0].Value == 0 {
			return fault.New("an equation has no first coefficient").Fix("put a term with a nonzero one first")
		}
		if err := m.checkNodals(equation, "coefficient"); err != nil {
			return err
		}
	}
	return m.checkContacts()
}

func (m *Model) checkElements() error {
	for e, cell := range m.Mesh.Elements {
		label := m.Mesh.ElementLabel(e)
		if len(cell.Nodes) == 0 || len(cell.Nodes) != cell.Shape.NodeCount() {
			return fault.New("element %d has %d nodes, which does not fit its shape", label, len(cell.Nodes)).Fix("give it 4, 8 or 20")
		}
		if cell.Shape.Dimension() != m.Mesh.Dimension() {
			return fault.New("element %d mixes quadrilaterals and hexahedra", label).Fix("use one kind")
		}
		for _, node := range cell.Nodes {
			if !m.hasNode(node) {
				return fault.New("element %d has a node that is not in the mesh", label).Fix("define the node")
			}
			if at := m.Mesh.Nodes[node]; !(dot(at, at) < largestValue*largestValue) {
				return fault.New("node %d is at %g", m.Mesh.NodeLabel(node), at).Fix("give finite coordinates, below %g mm", largestValue)
			}
		}
	}
	return nil
}

func (m *Model) checkContacts() error {
	for i, c := range m.Contacts {
		length := math.Sqrt(dot(c.Normal, c.Normal))
		switch {
		case !m.hasNode(c.Node) || c.Other != Ground && !m.hasNode(c.Other):
			return fault.New("contact %d has a node that is not in the mesh", i).Fix("use the mesh's nodes")
		case c.Node == c.Other:
			return fault.New("contact %d has the same node on both sides", i).Fix("give each face its own node")
		case m.Mesh.Dimension() == 2 && c.Normal[2] != 0:
			return fault.New("the normal of contact %d leaves the plane of the model", i).Fix("give one in x and y")
		case !(math.Abs(length-1) < 1e-6):
			return fault.New("the normal of contact %d has the length %g", i, length).Fix("give a unit vector")
		case !(c.Stiffness >= 0 && c.Stiffness < largestValue):
			return fault.New("contact %d has the stiffness %g", i, c.Stiffness).Fix("give zero or more")
		case c.Friction < 0 || !finite(c.Friction):
			return fault.New("contact %d has the friction %g", i, c.Friction).Fix("give zero or more")
		}
	}
	return nil
}

func (m *Model) hasNode(node int) bool { return node >= 0 && node < len(m.Mesh.Nodes) }

func (m *Model) checkNodals(values []Nodal, kind string) error {
	for _, value := range values {
		if err := m.checkNodal(value, kind); err != nil {
			return err
		}
	}
	return nil
}

func (m *Model) checkNodal(n Nodal, kind string) error {
	if !m.hasNode(n.Node) || n.Axis < 0 || n.Axis > 2 {
		return fault.New("a %s is at node index %d, axis %d, which the mesh lacks", kind, n.Node, n.Axis).Fix("use the mesh's nodes")
	}
	if !(math.Abs(n.Value) < largestValue) {
		return fault.New("the %s at %s is %g", kind, m.name(n.DOF), n.Value).Fix("give a finite number, below %g", largestValue)
	}
	return nil
}

func dot(a, b [3]float64) float64 { return a[0]*b[0] + a[1]*b[1] + a[2]*b[2] }

func (s *Section) check() error {
	switch {
	case s.Material == nil:
		return fault.New("a section has no material").Fix("give it one")
	case s.Integration >= integrations:
		return fault.New("a section has the unknown integration %d", s.Integration).Fix("choose BBar, BBarInPlane, Full, Reduced, Uniform or Incompatible")
	case s.Integration == Uniform && !(s.Hourglass > 0 && s.Hourglass < largestValue):
		return fault.New("a section of uniform strain has the hourglass modulus %g", s.Hourglass).Fix("give a positive one")
	case s.Thickness != 0 && !(s.Thickness > 1/largestValue && s.Thickness < largestValue):
		return fault.New("a section has the thickness %g", s.Thickness).Fix("give a positive one")
	}
	return nil
}
