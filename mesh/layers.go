package mesh

import (
	"math"
	"slices"
)

// thicken gives a plane specimen the thickness and state that f asks for.
func (f *Flat) thicken(plane *Specimen) *Specimen {
	if f.State != Solid {
		plane.PlaneStress, plane.Thickness = f.State != PlaneStrain, f.Thickness
		return plane
	}
	stack := layerStack{plane: plane, levels: f.levels(), thickness: f.Thickness}
	if f.graded {
		stack.levels = gradedLevels(f.Thickness/2, plane.Path[plane.Start].Crack-plane.Path[plane.Start-1].Crack, f.use.Zone)
	}
	if f.use.Fronts != nil {
		stack.levels = nil
		for _, at := range f.use.Fronts[0] {
			stack.levels = append(stack.levels, at[1])
		}
	}
	solid := stack.specimen()
	switch {
	case f.Layers%2 == 0:
		solid.Mirrors, solid.Columns.Halved = append(solid.Mirrors, Mirror{Axis: 2}), true
		for node := range plane.Mesh.Nodes {
			solid.Supports = append(solid.Supports, DOF{Node: node, Axis: 2})
		}
	case f.Layers == 1:
		stack.tieFaces(solid)
	default:
		solid.Supports = append(solid.Supports, DOF{Node: plane.Supports[0].Node, Axis: 2})
	}
	return solid
}

// levels are those that are meshed: of an even number of layers, the upper half.
func (f *Flat) levels() []float64 {
	if f.use.Skin > 0 {
		return skinLevels(f.Thickness/2, f.use.Skin, f.Layers/2)
	}
	levels := layerLevels(f.Layers, f.Thickness)
	if f.Layers%2 == 0 {
		return levels[f.Layers/2:]
	}
	return levels
}

// tieFaces makes the back of a single layer mirror its visible face, as it would
// anyway. That halves the unknowns, and leaves one node to stand for the front.
func (l layerStack) tieFaces(s *Specimen) {
	count := len(l.plane.Mesh.Nodes)
	for back := range count {
		for axis, sign := range []float64{-1, -1, 1} {
			s.Ties = append(s.Ties, []Nodal{{DOF{back, axis}, 1}, {DOF{l.node(back, 1), axis}, sign}})
		}
	}
	s.Supports = slices.DeleteFunc(s.Supports, func(f DOF) bool { return f.Node < count })
	s.Flanks = slices.DeleteFunc(s.Flanks, func(p PathNode) bool { return p.Node < count })
	for i := range s.Path {
		s.Path[i].Nodes = s.Path[i].Nodes[1:]
	}
	s.Thickness = l.thickness
}

// layerLevels runs from −thickness/2 to thickness/2 in steps that shrink toward
// the faces, where the stress state changes fastest.
func layerLevels(layers int, thickness float64) []float64 {
	const crowding = 1.25 // the outermost layers tend to cos(crowding) of the middle one
	levels := make([]float64, layers+1)
	for k := range levels {
		levels[k] = thickness / 2 * (math.Sin(crowding*(float64(2*k-layers)/float64(layers))) / math.Sin(crowding))
	}
	return levels
}

// gradedLevels runs from the mid-plane to the surface. Closure is strongest in a skin that
// is a small part of the plastic zone, so the outermost layer lies well within that,
// as far as the elements along the path can make use of it.
func gradedLevels(half, element, zone float64) []float64 {
	const growth, perZone, perElement, perHalf, most = 1.7, 24, 2, 8, 16
	skin := min(max(zone/perZone, element/perElement), half/perHalf)
	if zone == 0 { // only the shape of a free front is to be followed
		skin = half / (1.5 * perHalf)
	}
	return skinLevels(half, skin, min(cellsFor(half, skin, growth), most))
}

// skinLevels runs from the mid-plane to the surface, through layers that thin in equal ratios to the skin.
func skinLevels(half, skin float64, layers int) []float64 {
	levels := geometric(half, skin, layers)
	for i, depth := range levels {
		levels[i] = half - depth
	}
	slices.Reverse(levels)
	return levels
}

// cellsFor is how many cells fill a length, if each is at most growth times the one before.
func cellsFor(length, first, growth float64) int {
	return max(int(math.Ceil(math.Log1p(length/first*(growth-1))/math.Log(growth)-1e-9)), 1)
}

// geometric divides a length into cells that grow by one factor from the first, and
// returns their ends from 0 on. If the first is too long for that, they are equal.
func geometric(length, first float64, cells int) []float64 {
	ends := make([]float64, cells+1)
	low, high := 1.0, max(length/first, 1)
	for range 60 {
		growth, size := math.Sqrt(low*high), first
		for i := range cells {
			ends[i+1], size = ends[i]+size, size*growth
		}
		if ends[cells] < length {
			low = growth
		} else {
			high = growth
		}
	}
	for i := range ends {
		ends[i] = length * (ends[i] / ends[cells])
	}
	return ends
}

// layerStack repeats a plane specimen at several levels of z.
type layerStack struct {
	plane     *Specimen
	levels    []float64
	thickness float64 // of the whole body
}

func (l layerStack) node(planeNode, level int) int {
	if planeNode == NoNode {
		return NoNode
	}
	return level*len(l.plane.Mesh.Nodes) + planeNode
}

func (l layerStack) specimen() *Specimen {
	plane := l.plane
	s := &Specimen{Mesh: l.mesh(), Mirrors: plane.Mirrors, Normal: plane.Normal, Start: plane.Start, End: plane.End}
	for e := len(s.Mesh.Elements) - len(plane.Mesh.Elements); e < len(s.Mesh.Elements); e++ {
		s.Surface = append(s.Surface, Face{Element: e, Side: 1})
	}
	s.Columns.Nodes = make([][]int, len(plane.Mesh.Nodes))
	for node := range s.Mesh.Nodes {
		column := &s.Columns.Nodes[node%len(plane.Mesh.Nodes)]
		*column = append(*column, node)
	}
	for _, support := range plane.Supports {
		for level := range l.levels {
			s.Supports = append(s.Supports, DOF{Node: l.node(support.Node, level), Axis: support.Axis})
		}
	}
	for _, pattern := range plane.Loads {
		s.Loads = append(s.Loads, l.load(pattern))
	}
	for _, row := range plane.Path {
		s.Path = append(s.Path, Row{Crack: row.Crack, Nodes: l.pathNodes(row.Nodes)})
	}
	s.Flanks = l.pathNodes(plane.Flanks)
	return s
}

func (l layerStack) mesh() *Mesh {
	m := &Mesh{}
	for level, z := range l.levels {
		for _, at := range l.plane.Mesh.Nodes {
			m.Nodes = append(m.Nodes, [3]float64{at[0], at[1], z})
		}
		if level == 0 {
			continue
		}
		for _, quad := range l.plane.Mesh.Elements {
			nodes := make([]int, 8)
			for i, node := range quad.Nodes {
				nodes[i], nodes[i+4] = l.node(node, level-1), l.node(node, level)
			}
			m.Elements = append(m.Elements, Element{Shape: Hex8, Nodes: nodes})
		}
	}
	return m
}

func (l layerStack) pathNodes(plane []PathNode) (nodes []PathNode) {
	for _, p := range plane {
		for level := range l.levels {
			nodes = append(nodes, PathNode{Node: l.node(p.Node, level), Other: l.node(p.Other, level), Ahead: p.Ahead})
		}
	}
	return nodes
}

// load spreads a plane pattern evenly through the thickness.
func (l layerStack) load(plane LoadPattern) LoadPattern {
	const firstUprightSide = 2 // a hexahedron's sides 0 and 1 are its bottom and top
	pattern := LoadPattern{Name: plane.Name}
	top := len(l.levels) - 1
	for level := range l.levels {
		share := (l.levels[min(level+1, top)] - l.levels[max(level-1, 0)]) / (2 * l.thickness)
		for _, force := range plane.Forces {
			force.Node, force.Value = l.node(force.Node, level), share*force.Value
			pattern.Forces = append(pattern.Forces, force)
		}
	}
	for layer := range top {
		for _, t := range plane.Tractions {
			t.Face = Face{Element: layer*len(l.plane.Mesh.Elements) + t.Face.Element, Side: firstUprightSide + t.Face.Side}
			pattern.Tractions = append(pattern.Tractions, t)
		}
	}
	return pattern
}
