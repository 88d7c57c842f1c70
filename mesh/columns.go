package mesh

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
)

// Columns are the lines of nodes through the thickness of a solid whose elements lie in layers.
type Columns struct {
	Nodes  [][]int // each up to the visible face
	Halved bool    // they start on the plane of symmetry z = 0
}

// SmoothColumns returns ties that make the displacement along each column a polynomial, of a degree
// that falls as the elements round it grow. A wide element cannot carry a field that changes fast
// through the thickness, so its many layers only add unknowns. Elements as fine as those on
// the path stay free, and so does a column along an axis on which one of its nodes is taken.
//
// A checkpoint holds the unknowns that are left, so the rule is a part of its format.
func (s *Specimen) SmoothColumns(taken map[DOF]bool) (ties [][]Nodal) {
	if s.Columns.Nodes == nil {
		return nil
	}
	widths, halved, fine := s.Mesh.widths(), s.Columns.Halved, 0.0
	for _, row := range s.Path[s.Start : s.End+1] {
		fine = max(fine, 1.5*widths[row.Nodes[0].Node]) // the next size is twice theirs
	}
	perEdge := 1.0
	if s.Mesh.Elements[0].Shape.Quadratic() {
		perEdge = 2
	}
	for _, column := range s.Columns.Nodes {
		heights, half, straight := s.Mesh.heights(column, halved)
		width := widths[column[0]]
		if !straight || width < fine {
			continue
		}
		// A polynomial resolves a skin that thins as the square of its degree.
		order := max(int(math.Round(math.Sqrt(2*half*perEdge/width))), 1)
		for axis := range 3 {
			basis, nodes, at := polynomials{terms: 2*order + 1}, column, heights
			switch {
			case halved && axis == 2:
				basis, nodes, at = polynomials{terms: order, alternate: true, odd: true}, column[1:], heights[1:]
			case halved:
				basis = polynomials{terms: order + 1, alternate: true}
			}
			if basis.terms < len(nodes) && !slices.ContainsFunc(nodes, func(node int) bool { return taken[DOF{node, axis}] }) {
				ties = append(ties, basis.ties(nodes, at, axis)...)
			}
		}
	}
	return ties
}

// widths gives each node the size of the smallest brick at it, across the thickness.
func (m *Mesh) widths() []float64 {
	widths := slices.Repeat([]float64{math.Inf(1)}, len(m.Nodes))
	for _, e := range m.Elements {
		longest := 0.0
		for a := range 4 {
			longest = max(longest, floats.Distance(m.Nodes[e.Nodes[a]][:], m.Nodes[e.Nodes[(a+1)%4]][:], 2))
		}
		for _, node := range e.Nodes {
			widths[node] = min(widths[node], longest)
		}
	}
	return widths
}

// heights are those of a column's nodes above the middle of the thickness, as shares of its half.
// Only along a straight column does a polynomial hold every rigid motion and uniform strain.
func (m *Mesh) heights(column []int, halved bool) (heights []float64, half float64, straight bool) {
	foot, last, path := m.Nodes[column[0]][:], m.Nodes[column[0]][:], 0.0
	for _, node := range column {
		at := m.Nodes[node][:]
		heights, path, last = append(heights, floats.Distance(at, foot, 2)), path+floats.Distance(at, last, 2), at
	}
	length := heights[len(heights)-1]
	if halved {
		length, half = last[2], last[2] // its mirror image must be in line too
	} else {
		half = length / 2
		floats.AddConst(-half, heights)
	}
	floats.Scale(1/half, heights)
	const rounding = 1e-12
	return heights, half, path <= (1+rounding)*length
}

// polynomials in a height have some terms, in all powers or in every other one.
type polynomials struct {
	terms          int
	alternate, odd bool
}

// ties interpolates the other nodes from as many as there are terms. Those are Leja's points, which keep the weights small.
func (p polynomials) ties(nodes []int, heights []float64, axis int) (ties [][]Nodal) {
	places, scales := slices.Clone(heights), slices.Repeat([]float64{1}, len(nodes))
	if p.alternate {
		floats.Mul(places, heights)
	}
	if p.odd {
		copy(scales, heights)
	}
	masters, spans := []int{len(nodes) - 1}, slices.Clone(scales)
	for len(masters) < p.terms {
		for i := range spans {
			spans[i] *= math.Abs(places[i] - places[masters[len(masters)-1]])
		}
		masters = append(masters, floats.MaxIdx(spans))
	}
	for i, node := range nodes {
		if slices.Contains(masters, i) {
			continue
		}
		tie := []Nodal{{DOF{node, axis}, -1}}
		for _, j := range masters {
			weight := scales[i] / scales[j]
			for _, k := range masters {
				if k != j {
					weight *= (places[i] - places[k]) / (places[j] - places[k])
				}
			}
			tie = append(tie, Nodal{DOF{nodes[j], axis}, weight})
		}
		ties = append(ties, tie)
	}
	return ties
}
