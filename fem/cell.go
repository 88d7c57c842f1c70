package fem

import (
	"fmt"
	"math"
	"slices"
	"sync"

	"github.com/tipfield/tipfield/fem/internal/element"
	"github.com/tipfield/tipfield/mesh"
)

// referenceCell holds the Gauss rules of one shape, by [Integration].
type referenceCell struct {
	// volume is nil where an integration does not suit the shape.
	volume [integrations]*element.Rule
	sides  [integrations][]*element.Rule // for loads
}

// referenceCells has an entry for each of the mesh's shapes.
var referenceCells = sync.OnceValue(func() (cells [mesh.Shapes]referenceCell) {
	for shape := mesh.Shape(1); int(shape) < mesh.Shapes; shape++ {
		c := &cells[shape]
		switch {
		case shape.Places() != nil:
			c.volume[Full] = element.NewSimplexRule(shape)
		case shape.Quadratic():
			c.volume[Reduced], c.volume[Full] = element.NewRule(shape, 2), element.NewRule(shape, 3)
			c.volume[BBar] = c.volume[Reduced]
		default:
			c.volume[BBar], c.volume[Full] = element.NewBBarRule(shape, 3), element.NewRule(shape, 2)
			c.volume[BBarInPlane] = element.NewBBarRule(shape, shape.Dimension())
			c.volume[Uniform], c.volume[Incompatible] = element.NewUniformRule(shape), element.NewIncompatibleRule(shape)
		}
		for side := range shape.SideCount() {
			for integration, order := range [...]int{BBar: 2, Full: 3, Reduced: 2, Uniform: 2, Incompatible: 2, BBarInPlane: 2} {
				c.sides[integration] = append(c.sides[integration], element.NewSideRule(shape, side, order))
			}
		}
	}
	return cells
})

// GaussPoints returns an element's points of full integration in the storage of dst,
// with only their geometry. A plane element has unit thickness, and an inverted one no points.
func GaussPoints(dst []Point, m *mesh.Mesh, e int) []Point {
	var storage [mesh.MaxNodes][3]float64
	rule, positions := referenceCells()[m.Elements[e].Shape].volume[Full], positionsOf(&storage, m, e)
	geometry, sound := rule.Measure(make([]float64, rule.Words()), positions, 1)
	if !sound {
		return dst[:0]
	}
	return placePoints(dst, &geometry, positions)
}

func placePoints(dst []Point, g *element.Geometry, positions [][3]float64) []Point {
	dst = slices.Grow(dst[:0], len(g.Volumes))[:len(g.Volumes)]
	for p := range dst {
		point := &dst[p]
		*point = Point{Natural: g.Rule.Natural[p], Volume: g.Volumes[p], Values: g.Rule.Values[p][:len(positions)]}
		g.Slopes(point.Slopes[:len(positions)], p)
		var x, y, z float64
		for a := range positions {
			share, at := g.Rule.Values[p][a], &positions[a]
			x, y, z = x+share*at[0], y+share*at[1], z+share*at[2]
		}
		point.Position = [3]float64{x, y, z}
	}
	return dst
}

// addModes gives the solver a mesh of its own, in which further nodes stand for incompatible modes.
func (s *assembly) addModes() {
	s.nodeCount = len(s.model.Mesh.Nodes)
	var grid *mesh.Mesh
	for i := range s.solids {
		cell, rule := s.model.Mesh.Elements[i], s.solids[i].Rule
		if rule.Nodes() == len(cell.Nodes) {
			continue
		}
		if grid == nil {
			grid = new(*s.model.Mesh)
			grid.Nodes, grid.NodeLabels, grid.Elements = slices.Clip(grid.Nodes), slices.Clip(grid.NodeLabels), slices.Clone(grid.Elements)
			s.model = new(*s.model)
			s.model.Mesh = grid
		}
		nodes := slices.Clone(cell.Nodes)
		for mode := 0; len(nodes) < rule.Nodes(); mode++ {
			if mode < grid.Dimension() {
				if grid.NodeLabels != nil {
					grid.NodeLabels = append(grid.NodeLabels, grid.NodeLabels[nodes[0]])
				}
				grid.Nodes = append(grid.Nodes, grid.Nodes[nodes[0]])
			}
			nodes = append(nodes, len(grid.Nodes)-1)
		}
		grid.Elements[i].Nodes = nodes
	}
}

// controlHourglasses gives each Uniform element its stabiliser.
func (s *assembly) controlHourglasses() {
	var positions [mesh.MaxNodes][3]float64
	for i := range s.solids {
		if e := &s.solids[i]; e.material.section.Integration == Uniform {
			e.control, e.stabiliser = e.Hourglass(s.positions(&positions, i), e.material.section.Hourglass, e.material.section.HourglassByAxis), make([]float64, e.matrixLength())
			e.control.AddStiffness(e.stabiliser, e.terms)
		}
	}
}

// controlWarnings says when the hourglass control of Uniform elements holds enough of the energy to decide the result.
func (s *Solver) controlWarnings() []string {
	var held, work float64
	for i := range s.solids {
		if e := &s.solids[i]; e.control != nil {
			s.factor.WakeElement(i, s.u)
			held += e.stabiliserWork(s.u)
		}
	}
	for node := 0; held > 0 && node < s.nodeCount; node++ {
		work += dot(s.InternalForce(node), s.Displacement(node))
	}
	const tolerable = 0.05
	if !(held > tolerable*math.Abs(work)) || math.Abs(work) < 1e-20*s.solids[0].material.Young()*s.solids[0].Volume() {
		return nil
	}
	return []string{fmt.Sprintf("hourglass control holds %.0f %% of the energy of elements with one point, so the result depends on its artificial stiffness; "+
		"refine the mesh, or use incompatible modes (C3D8I for C3D8R)", min(100*held/math.Abs(work), 100))}
}
