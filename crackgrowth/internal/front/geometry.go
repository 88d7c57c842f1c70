package front

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/spatial/r3"

	"github.com/tipfield/tipfield/mesh"
)

func vec(a [3]float64) r3.Vec { return r3.Vec{X: a[0], Y: a[1], Z: a[2]} }

// Geometry holds what stays the same while a specimen's crack grows.
type Geometry struct {
	specimen  *mesh.Specimen
	normal    r3.Vec
	touching  [][]int // elements at each node
	adjoining [][]int // those, and the ones at the node that it is or was bonded to
	// pinned nodes cannot move with a virtual extension of the crack, because
	// that would shift a boundary, another material, a load or another tip.
	pinned []bool

	planeStrain bool
	// curved fronts are not square to their rows' spacing, and all nodes of an oblique one grow the same way.
	curved, oblique bool

	// A crack that runs round a tube turns about centre, anticlockwise about
	// normal if turn is 1. A straight one has turn 0.
	centre r3.Vec
	turn   float64

	// These are known for each node, if the path is a curved one.
	tangents []r3.Vec
	onPath   []bool
	// facing pairs the nodes of two faces that the crack has yet to part, or has parted as it grew.
	facing map[int]int
}

// NewGeometry prepares a specimen for measuring.
func NewGeometry(s *mesh.Specimen) *Geometry {
	g := &Geometry{specimen: s, normal: vec(s.Normal), touching: make([][]int, len(s.Mesh.Nodes)), curved: s.Curved()}
	g.planeStrain, g.oblique = s.InPlaneStrain() || s.Ribs != nil, g.curved && s.Ribs == nil
	for e, element := range s.Mesh.Elements {
		for _, node := range element.Nodes {
			g.touching[node] = append(g.touching[node], e)
		}
	}
	g.adjoining = g.touching
	if g.findTurning(); s.Winding {
		g.followPath()
	}
	g.pin()
	return g
}

// Touching lists the elements at a node.
func (g *Geometry) Touching(node int) []int { return g.touching[node] }

func (g *Geometry) at(node int) r3.Vec { return vec(g.specimen.Mesh.Nodes[node]) }

// findTurning looks for a straight front that swings about a fixed axis.
func (g *Geometry) findTurning() {
	s := g.specimen
	if g.curved || s.Winding {
		return
	}
	before, now := s.Path[s.Start-1].Nodes[0], s.Path[s.Start].Nodes[0]
	turned := r3.Dot(g.normal, r3.Cross(vec(before.Ahead), vec(now.Ahead)))
	bowed := slices.ContainsFunc(s.Path[s.Start].Nodes, func(p mesh.PathNode) bool {
		return r3.Norm(r3.Sub(vec(p.Ahead), vec(now.Ahead))) > 1e-4
	})
	if math.Abs(turned) < 1e-9 || bowed {
		return
	}
	g.turn = math.Copysign(1, turned)
	radius := r3.Norm(r3.Sub(g.at(now.Node), g.at(before.Node))) / r3.Norm(r3.Sub(vec(now.Ahead), vec(before.Ahead)))
	g.centre = r3.Add(g.at(now.Node), r3.Scale(g.turn*radius, r3.Cross(g.normal, vec(now.Ahead))))
}

// radial is the part of a point's offset from the centre that lies in the crack plane.
func (g *Geometry) radial(x r3.Vec) r3.Vec {
	d := r3.Sub(x, g.centre)
	return r3.Sub(d, r3.Scale(r3.Dot(d, g.normal), g.normal))
}

func (g *Geometry) pin() {
	s := g.specimen
	g.pinned = make([]bool, len(s.Mesh.Nodes))
	if s.Ribs != nil {
		for node, rib := range s.Ribs {
			g.pinned[node] = !rib.Inner
		}
		return
	}
	for _, pattern := range s.Loads {
		for _, force := range pattern.Forces {
			g.pinned[force.Node] = true
		}
		for _, traction := range pattern.Tractions {
			g.pinAll(s.Mesh.FaceNodes(traction.Face))
		}
	}
	if s.Winding {
		g.pinOutline()
		return
	}
	initial := g.probe(Straight(s, s.Start))
	for e, element := range s.Mesh.Elements {
		for side := range element.Shape.SideCount() {
			face := mesh.Face{Element: e, Side: side}
			if nodes := s.Mesh.FaceNodes(face); g.onBoundary(nodes, e) && g.facesGrowth(nodes, initial) {
				g.pinAll(nodes)
			}
		}
	}
	for _, region := range s.Regions {
		for _, e := range region.Elements {
			g.pinAll(s.Mesh.Elements[e].Nodes)
		}
	}
	g.pinConstraints(initial)
}

// pinConstraints pins the nodes whose ties and supports carry load, and the other tip.
func (g *Geometry) pinConstraints(initial *Probe) {
	s := g.specimen
	for _, tie := range s.Ties {
		// A tie straight through the thickness holds wherever it is moved to.
		first := initial.locate(g.at(tie[0].Node))
		if len(tie) == 2 && initial.locate(g.at(tie[1].Node)) == first {
			continue
		}
		for _, term := range tie {
			g.pinned[term.Node] = true
		}
	}
	for _, support := range s.Supports {
		place := initial.locate(g.at(support.Node))
		if math.Abs(s.Normal[support.Axis]) > 0.5 && place.height > initial.Element/2 {
			g.pinned[support.Node] = true // it may carry the load's reaction
		}
	}
	for _, flank := range s.Flanks {
		if r3.Dot(vec(flank.Ahead), initial.locate(g.at(flank.Node)).direction) < 0 {
			g.pinned[flank.Node] = true
		}
	}
}

func (g *Geometry) pinAll(nodes []int) {
	for _, node := range nodes {
		g.pinned[node] = true
	}
}

func (g *Geometry) onBoundary(face []int, owner int) bool {
	return !slices.ContainsFunc(g.touching[face[0]], func(e int) bool {
		lacks := func(node int) bool { return !slices.Contains(g.specimen.Mesh.Elements[e].Nodes, node) }
		return e != owner && !slices.ContainsFunc(face, lacks)
	})
}

// facesGrowth reports whether moving a face in the direction of growth would
// take it out of its own surface.
func (g *Geometry) facesGrowth(face []int, f *Probe) bool {
	const facetTolerance = 0.15 // flat facets of a curved wall lean by less
	a, b := g.at(face[0]), g.at(face[1])
	outward, middle := r3.Cross(r3.Sub(b, a), r3.Vec{Z: 1}), r3.Scale(0.5, r3.Add(a, b))
	if len(face) > 3 {
		c, d := g.at(face[2]), g.at(face[3])
		outward = r3.Cross(r3.Sub(b, a), r3.Sub(c, a))
		middle = r3.Scale(0.25, r3.Add(r3.Add(a, b), r3.Add(c, d)))
	}
	return math.Abs(r3.Cos(outward, f.locate(middle).direction)) > facetTolerance
}

// flood returns the elements that satisfy a test and are joined to the seeds
// through others that do.
func (g *Geometry) flood(seeds []int, accept func(element int) bool) (found []int) {
	seen, passed := make([]bool, len(g.specimen.Mesh.Elements)), make([]bool, len(g.touching))
	visit := func(elements []int) {
		for _, e := range elements {
			if !seen[e] {
				seen[e] = true
				if accept(e) {
					found = append(found, e)
				}
			}
		}
	}
	visit(seeds)
	for next := 0; next != len(found); next++ { // found grows meanwhile
		for _, node := range g.specimen.Mesh.Elements[found[next]].Nodes {
			if !passed[node] {
				passed[node] = true
				visit(g.adjoining[node])
			}
		}
	}
	return found
}
