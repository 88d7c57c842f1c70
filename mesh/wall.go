package mesh

import "slices"

// wall rolls a sheet into a tube's wall, and stacks layers of hexahedra on it, with their sides 1 facing outwards.
type wall struct {
	*extrusion
	tube  *Tube
	sheet *sheet
}

func newWall(t *Tube, sheet *sheet) *wall {
	radii := layerLevels(t.Layers, t.Wall) // between the layers, from the bore outwards
	for i := range radii {
		radii[i] += t.MeanRadius()
	}
	return &wall{newExtrusion(t.Shape, func(a, b, height int) [3]float64 { // mid-side nodes lie on the cylinder too
		p, q := sheet.Mesh.Nodes[a], sheet.Mesh.Nodes[b]
		radius := (radii[height/2] + radii[(height+1)/2]) / 2
		x, z := t.outward((p[0] + q[0]) / 2)
		return [3]float64{radius * x, (p[1] + q[1]) / 2, radius * z}
	}), t, sheet}
}

// specimen is the symmetric part of the tube, as yet without supports and loads.
func (w *wall) specimen() *Specimen {
	s := &Specimen{
		Mesh: w.mesh, Mirrors: []Mirror{{Axis: 1}, {Axis: 0}}, Normal: [3]float64{0, 1, 0},
		Start: w.sheet.Start, End: w.sheet.End,
	}
	if w.tube.Cracks == 2 {
		s.Mirrors = append(s.Mirrors, Mirror{Axis: 2})
	}
	for _, quad := range w.sheet.Mesh.Elements {
		for layer := range w.tube.Layers {
			w.mesh.Elements = append(w.mesh.Elements, w.hexahedron(quad.Nodes, layer))
		}
		s.Surface = append(s.Surface, Face{Element: len(w.mesh.Elements) - 1, Side: 1})
	}
	for _, foot := range w.points {
		if foot.height == 0 {
			s.Columns.Nodes = append(s.Columns.Nodes, w.column(foot.a, foot.b))
		}
	}
	for i, node := range w.sheet.Line {
		row := Row{Crack: w.sheet.Mesh.Nodes[node][0], Nodes: w.row(node, node)}
		if i > 0 {
			row.Behind = w.row(w.sheet.Line[i-1], node)
		}
		s.Path = append(s.Path, row)
	}
	return s
}

// column lists whatever nodes the mesh has through the wall, half way from a to b.
func (w *wall) column(a, b int) (nodes []int) {
	for height := range 2*w.tube.Layers + 1 {
		if node, ok := w.find(a, b, height); ok {
			nodes = append(nodes, node)
		}
	}
	return nodes
}

// row is a column of the crack plane.
func (w *wall) row(a, b int) (nodes []PathNode) {
	x, z := w.tube.outward((w.sheet.Mesh.Nodes[a][0] + w.sheet.Mesh.Nodes[b][0]) / 2)
	for _, node := range w.column(a, b) {
		nodes = append(nodes, PathNode{Node: node, Other: NoNode, Ahead: [3]float64{z, 0, -x}})
	}
	return nodes
}

// unfold completes a solid specimen by its mirrors, which all pass through the
// origin. The first is the crack's plane; it is applied last.
func (s *Specimen) unfold() {
	var open []PathNode
	for _, row := range s.Path[:s.Start] {
		open = slices.Concat(open, row.Nodes, row.Behind)
	}
	open = append(open, s.Path[s.Start].Behind...)
	for _, mirror := range s.Mirrors[1:] {
		image := s.reflect(mirror.Axis, nil)
		for _, p := range open {
			if image[p.Node] != p.Node {
				p.Node, p.Ahead[mirror.Axis] = image[p.Node], -p.Ahead[mirror.Axis]
				open, s.Flanks = append(open, p), append(s.Flanks, p)
			}
		}
	}
	facing := s.reflect(s.Mirrors[0].Axis, open)
	rows := [][]PathNode{s.Flanks}
	for _, row := range s.Path {
		rows = append(rows, row.Nodes, row.Behind)
	}
	for _, row := range rows {
		for i := range row {
			row[i].Other = facing[row[i].Node]
		}
	}
	s.Mirrors, s.Columns = nil, Columns{}
}

// turnedOver swaps a hexahedron's first two axes, which undoes a reflection
// and leaves its sides 0 and 1 in place.
var turnedOver = [MaxNodes]int{0, 3, 2, 1, 4, 7, 6, 5, 11, 10, 9, 8, 15, 14, 13, 12, 16, 19, 18, 17}

// reflect adds the mirror image of the mesh and its surface, and returns each
// node's image. A node on the mirror is its own image, unless it is open.
func (s *Specimen) reflect(axis int, open []PathNode) []int {
	m := s.Mesh
	isOpen := make([]bool, len(m.Nodes))
	for _, p := range open {
		isOpen[p.Node] = true
	}
	for _, face := range s.Surface {
		s.Surface = append(s.Surface, Face{Element: face.Element + len(m.Elements), Side: face.Side})
	}
	return m.appendMirrorImage(axis, func(node int) bool { return m.Nodes[node][axis] == 0 && !isOpen[node] })
}
