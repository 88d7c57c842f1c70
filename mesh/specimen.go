package mesh

import (
	"cmp"
	"math"
	"slices"
)

// Specimen is a cracked body ready to be loaded. Its mesh may be a symmetric
// part of the body, which Mirrors completes.
type Specimen struct {
	Mesh *Mesh

	// PlaneStress applies to a Quad4 mesh, which is otherwise in plane strain.
	PlaneStress bool
	// Thickness (mm) is that of a mesh whose front is a single node.
	Thickness float64
	// Finite asks for a solution at finite strain.
	Finite bool
	// ContactStiffness is the pressure between the faces over their overlap, in MPa/mm. With 0 they cannot overlap.
	ContactStiffness float64
	// Regions have materials of their own.
	Regions []Region

	// Supports are held at zero throughout. They leave out the nodes of Path
	// in the direction of Normal, which are held until the crack passes them.
	Supports []DOF
	// Ties are linear constraints Σ Value·u = 0, such as a gripped end's.
	Ties [][]Nodal
	// Loads are the ways to load the body. Fatigue cycles scale the first.
	Loads []LoadPattern

	// Mirrors are the planes of symmetry that were cut through, the crack's
	// own plane among them if only one of its faces is meshed.
	Mirrors []Mirror
	// Surface is what a camera sees of a solid. A Quad4 mesh is seen whole.
	Surface []Face
	// Columns are known for a generated solid with a through crack.
	Columns Columns

	// Normal is the unit normal of the crack plane, pointing into the side of
	// each PathNode.Node. With one face meshed it lies along an axis.
	Normal [3]float64
	// Path lists rows of nodes across the crack plane, by rising crack length.
	// Path[Start] is the initial front: earlier rows are open, and later ones
	// are ligament. The front can advance as far as Path[End].
	Path       []Row
	Start, End int
	// Flanks are open nodes of the crack plane that Path leaves out, such as
	// those behind a second tip. They too can come into contact.
	Flanks []PathNode
	// Bonds are those of the flanks that are still joined, ahead of other tips.
	Bonds []Bond
	// Winding is set for an outline, whose path may turn in the x–y plane. Normal then holds only at the start.
	Winding bool
	cracks  []grownCrack
	// Rolled is the outer radius of a tube whose wall is such an outline, rolled round the y axis. Otherwise it is 0.
	Rolled float64
	// Timings say when in a cycle each of the first Loads peaks. With fewer than two, cycles scale the first alone.
	Timings []Timing
	// Ribs has an entry for each node of a mesh that is swept along a part-through front.
	Ribs []Rib
}

// Rib ties a node to the front that its mesh is swept along.
type Rib struct {
	Place float64 // along the front, counted in its corner nodes from 0
	Inner bool    // the node lies within the swept part, and not on its border
}

// InPlaneStrain reports whether the specimen cannot change its thickness: it is a
// Quad4 mesh that is not in plane stress, or a solid whose front runs along z and
// is held along z at both ends.
func (s *Specimen) InPlaneStrain() bool {
	if s.Mesh.Dimension() == 2 {
		return !s.PlaneStress
	}
	front := s.Path[s.Start].Nodes
	first, last := DOF{front[0].Node, 2}, DOF{front[len(front)-1].Node, 2}
	return s.Mesh.Nodes[first.Node][2] != s.Mesh.Nodes[last.Node][2] && slices.Contains(s.Supports, first) && slices.Contains(s.Supports, last)
}

// DOF is the displacement of a node along x, y or z (axis 0, 1 or 2).
type DOF struct{ Node, Axis int }

// Index is its place in a vector with three entries for each node.
func (d DOF) Index() int { return 3*d.Node + d.Axis }

// Nodal is a force on a freedom, or its coefficient in a constraint.
type Nodal struct {
	DOF
	Value float64
}

// Names of load patterns, each with the unit load that it stands for.
const (
	LoadForce   = "force"   // 1 N on the whole specimen
	LoadTension = "tension" // 1 MPa of remote σ_yy
	LoadShear   = "shear"   // 1 MPa of remote σ_xy
	LoadTorsion = "torsion" // 1 N·mm on the whole specimen
)

// LoadPattern is what the meshed part carries under one unit of a load on the
// whole body.
type LoadPattern struct {
	Name      string
	Forces    []Nodal // N
	Tractions []FaceTraction
}

// FaceTraction is a uniform stress vector on a face, in MPa.
type FaceTraction struct {
	Face     Face
	Traction [3]float64
}

// Mirror is the plane of symmetry on which the coordinate Axis equals At.
type Mirror struct {
	Axis int
	At   float64
}

// Row is a line of nodes across the crack plane, at which a straight front can stand.
type Row struct {
	Crack float64 // crack length when the front is here, mm
	// Nodes run along the front and end at the visible surface. There is one
	// node in a Quad4 mesh or a single tied layer, and corner and mid-side nodes
	// by turns in a Hex20 mesh. Rows from Start−1 to End have the same number.
	Nodes []PathNode
	// Behind holds a Hex20 mesh's mid-side nodes between this front and the
	// one before. They open when the front arrives here.
	Behind []PathNode
}

// NoNode is PathNode.Other where the crack plane is a plane of symmetry.
const NoNode = -1

// PathNode is a point of the crack plane.
type PathNode struct {
	// Node is on the side that Specimen.Normal points into, and Other faces
	// it. Where both faces are meshed, the ligament beyond End has Other equal to Node.
	Node, Other int
	// Ahead is the unit direction of growth at this point.
	Ahead [3]float64
}

// TwoFaced reports whether both faces of the crack are meshed.
func (s *Specimen) TwoFaced() bool { return s.Path[s.Start].Nodes[0].Other != NoNode }

// Copies is the number of times that the mesh fits into the whole body.
func (s *Specimen) Copies() int { return 1 << len(s.Mirrors) }

// Tip is where the front of a row meets the visible surface.
func (s *Specimen) Tip(row int) [3]float64 {
	front := s.Path[row].Nodes
	return s.Mesh.Nodes[front[len(front)-1].Node]
}

// thickCaveats names a flat solid that is so thick that J as a whole leaves its value
// in plane stress by a percent or more.
func (s *Specimen) thickCaveats(crack float64) []string {
	const thickShare = 0.6 // of the whole crack, or of the ligament
	if s.Mesh.Dimension() == 2 || s.InPlaneStrain() {
		return nil
	}
	thickness := math.Abs(s.Tip(s.Start)[2] - s.Mesh.Nodes[s.Path[s.Start].Nodes[0].Node][2])
	if slices.ContainsFunc(s.Mirrors, func(m Mirror) bool { return m.Axis == 2 }) {
		thickness *= 2
	}
	if cmp.Or(thickness, s.Thickness) <= thickShare*min(2*(crack-s.Path[0].Crack), s.Path[len(s.Path)-1].Crack-crack) {
		return nil
	}
	return []string{"this solid is thick beside its crack or ligament, so it tends to plane strain: k_j = √(E·J) can lie below K, by up to the factor √(1 − ν²); front has K with the local constraint"}
}
