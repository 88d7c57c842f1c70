package fem

import (
	"slices"

	"github.com/tipfield/tipfield/materials"
	"github.com/tipfield/tipfield/mesh"
)

// Point is an integration point of an element.
type Point struct {
	Natural, Position [3]float64                // from −1 to 1 in the element, and in mm
	Volume            float64                   // mm³, with the thickness of a plane model
	Values            []float64                 // of each node's shape function; they must not be changed
	Slopes            [mesh.MaxNodes][3]float64 // their gradients

	Strain, Stress, PlasticStrain materials.Tensor // the stress in MPa
	AccumulatedPlasticStrain      float64
	// Nominal is the stress on the undeformed body: row i is the force along axis i on a unit
	// of the faces across x, y and z. At finite strain, Stress is Cauchy's, the strains are
	// logarithmic and have turned with the material, and the geometry is the undeformed one.
	Nominal  [3][3]float64
	Swelling float64 // the present volume over Volume; 1 at small strain
	// These go with State, and do work on each other. They do not turn, and the strain includes that of an initial stress.
	MaterialStrain, MaterialStress materials.Tensor
	Material                       Material
	// State is the material's, or nil if the element has never yielded. It must
	// not be changed, and holds only until the next increment.
	State []float64
}

// ElasticEnergy is that of a unit of volume, in MPa.
func (p *Point) ElasticEnergy() (energy float64) {
	for i, stress := range p.Stress {
		energy += stress * (p.Strain[i] - p.PlasticStrain[i]) / 2
	}
	return energy
}

// ContactState is what a contact does at present.
type ContactState struct {
	Closed, Sliding bool
	Gap             float64    // mm; slightly negative when closed
	Force           float64    // N, on Node along the normal
	Shear           [3]float64 // N, the friction on Node
}

// Work returns what the solver has done so far.
func (s *Solver) Work() Work { return s.work }

// Displacement returns that of a node, in mm.
func (s *Solver) Displacement(node int) (displacement [3]float64) {
	for axis := range displacement {
		unknowns, weights := s.row(DOF{Node: node, Axis: axis})
		for i, unknown := range unknowns {
			s.factor.WakeUnknown(unknown, s.u)
			displacement[axis] += weights[i] * s.u[unknown]
		}
		if len(s.loading.looseDOFs) > 0 {
			s.eachFree(DOF{Node: node, Axis: axis}, func(free DOF, weight float64) { displacement[axis] += weight * s.loading.looseDOFs[free].now })
		}
	}
	return displacement
}

// Displacements returns a copy of those of all nodes.
func (s *Solver) Displacements() [][3]float64 {
	all := make([][3]float64, s.nodeCount)
	for node := range all {
		all[node] = s.Displacement(node)
	}
	return all
}

// Dependents lists the DOFs that a free one moves through equations, each with its factor. The list must not be changed.
func (s *Solver) Dependents(dof DOF) []Nodal { return s.dependents[dof.Index()] }

// Yielding returns the elements that flowed in the last increment.
func (s *Solver) Yielding() []int { return slices.Clone(s.yielding) }

// HasYielded reports whether an element has ever flowed.
func (s *Solver) HasYielded(element int) bool {
	return s.reports[:len(s.solids)][element].Yielded
}

// Closed reports whether a contact is, which unlike its gap is known without solving for it.
func (s *Solver) Closed(contact int) bool { return s.contacts[contact].touch != apart }

// Contact returns the state of one of the model's contacts.
func (s *Solver) Contact(i int) ContactState {
	l := &s.contacts[i]
	s.factor.WakeElement(len(s.solids)+i, s.u)
	state := ContactState{Closed: l.touch != apart, Sliding: l.touch == sliding, Gap: l.opening(s.u)}
	state.Force, state.Shear = l.force(s.u)
	return state
}

// InternalForce returns the force, in N, that balances the stresses round a
// node: the sum of what supports, loads, equations and contacts put on it.
func (s *Solver) InternalForce(node int) (force [3]float64) {
	w, _ := workspaces.Get().(*workspace)
	defer workspaces.Put(w)
	previous := int32(-1)
	for _, i := range s.elementsAt(node) {
		if i == previous {
			continue // a collapsed element lists the node twice
		}
		previous = i
		e := &s.solids[i]
		s.factor.WakeElement(int(i), s.u)
		e.nodalForces(w, s.u)
		for a, own := range s.model.Mesh.Elements[i].Nodes {
			for axis := range s.model.Mesh.Dimension() {
				if own == node {
					force[axis] += w.forces[axis][a]
				}
			}
		}
	}
	return force
}

// Force is one component of [Solver.InternalForce].
func (s *Solver) Force(dof DOF) float64 { return s.InternalForce(dof.Node)[dof.Axis] }

// nodalForces leaves in w the forces that balance the committed state at some displacements.
func (e *solid) nodalForces(w *workspace, u []float64) {
	e.strains(w, u)
	for p := range e.Volumes {
		w.tensors[p] = e.stress(&w.tensors[p], p)
	}
	if e.balance(w); e.control != nil {
		e.control.AddForces(&w.forces, w.nodal[:])
	}
}

// stress is that of a point's committed state at a strain.
func (e *solid) stress(strain *materials.Tensor, point int) (stress materials.Tensor) {
	plastic := &noStrain
	if e.history != nil {
		plastic = plasticStrain(e.state(e.history.committed, point))
	}
	e.material.setStress(&stress, strain, plastic)
	return stress
}

// Points returns the integration points of an element in the storage of dst,
// with the first natural coordinate running fastest.
func (s *Solver) Points(dst []Point, element int) []Point {
	e := &s.solids[element]
	w, _ := workspaces.Get().(*workspace)
	defer workspaces.Put(w)
	s.factor.WakeElement(element, s.u)
	e.strains(w, s.u)
	dst = placePoints(dst, &e.Geometry, s.positions(&w.nodal, element))
	for p := range dst {
		point := &dst[p]
		point.Strain, point.Stress = w.tensors[p], e.stress(&w.tensors[p], p)
		point.Strain[2] += e.material.contraction * (point.Strain[0] + point.Strain[1])
		if s.HasYielded(element) {
			point.State = e.state(e.history.committed, p)
			point.PlasticStrain, point.AccumulatedPlasticStrain = *plasticStrain(point.State), point.State[len(point.PlasticStrain)]
			if e.material.planeStress {
				point.Strain[2] += e.material.lockedThinning(point.State)
			}
		}
		e.finishPoint(point, p, w)
	}
	return dst
}
