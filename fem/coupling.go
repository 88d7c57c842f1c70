package fem

import (
	"math"
	"slices"

	"github.com/tipfield/tipfield/fem/internal/element"
)

// coupling ties the nodes of an element or contact to the unknowns.
type coupling struct {
	unknowns []int32 // rising
	terms    []element.Term
	// In the usual case each node's displacements along the first axes are
	// consecutive unknowns. Then firsts holds each node's first, else it is nil.
	firsts []int32
	// Otherwise, if each displacement is at most one unknown or its negative,
	// as at supports and ties, sources holds them node by node.
	sources [][3]source
}

type source struct {
	unknown int32
	sign    float32
}

func (n *numbering) couple(nodes []int) coupling {
	return n.coupleAlong(nodes, [3]bool{true, true, true})
}

func (n *numbering) coupleAlong(nodes []int, axes [3]bool) (c coupling) {
	count := 0
	for _, node := range nodes {
		starts := n.expansion.RawMatrix().Indptr
		count += starts[3*node+3] - starts[3*node]
	}
	c.terms, c.unknowns = make([]element.Term, 0, count), make([]int32, 0, count)
	for a, node := range nodes {
		for axis, wanted := range axes {
			if !wanted {
				continue
			}
			unknowns, weights := n.row(DOF{Node: node, Axis: axis})
			for i, unknown := range unknowns {
				c.terms = append(c.terms, element.Term{Weight: weights[i], Row: int32(unknown), Node: uint8(a), Axis: uint8(axis)})
				c.unknowns = append(c.unknowns, int32(unknown))
			}
		}
	}
	c.findFirsts(len(nodes))
	slices.Sort(c.unknowns)
	c.unknowns = slices.Compact(c.unknowns)
	for i := range c.terms {
		row, _ := slices.BinarySearch(c.unknowns, c.terms[i].Row)
		c.terms[i].Row = int32(row)
	}
	return c
}

// findFirsts is called while the unknowns are still in the order of the terms.
func (c *coupling) findFirsts(nodes int) {
	axes := len(c.terms) / nodes
	if axes < 2 || axes*nodes != len(c.terms) {
		return
	}
	firsts := make([]int32, nodes)
	for i, term := range c.terms {
		firsts[i/axes] = c.unknowns[i/axes*axes]
		if term != (element.Term{Weight: 1, Row: firsts[i/axes] + int32(i%axes), Node: uint8(i / axes), Axis: uint8(i % axes)}) {
			return
		}
	}
	c.firsts = firsts
}

// findSources speeds up an element that has no firsts.
func (c *coupling) findSources(nodes int) {
	if c.firsts != nil {
		return
	}
	if sources := make([][3]source, nodes); c.listSources(sources) {
		c.sources = sources
	}
}

// listSources fills in empty sources, and reports whether they hold all the terms.
func (c *coupling) listSources(sources [][3]source) bool {
	for _, term := range c.terms {
		s := &sources[term.Node][term.Axis]
		if s.sign != 0 || math.Abs(term.Weight) != 1 {
			return false
		}
		*s = source{c.unknowns[term.Row], float32(term.Weight)}
	}
	return true
}

// gather writes the displacements of the nodes.
func (c *coupling) gather(nodal [][3]float64, u []float64) {
	if c.firsts != nil {
		solid := len(c.terms) == 3*len(c.firsts)
		for a, first := range c.firsts {
			nodal[a][0], nodal[a][1], nodal[a][2] = u[first], u[first+1], 0
			if solid {
				nodal[a][2] = u[first+2]
			}
		}
		return
	}
	if c.sources != nil {
		gatherSources(nodal, c.sources, u)
		return
	}
	clear(nodal)
	for _, term := range c.terms {
		nodal[term.Node][term.Axis] += term.Weight * u[c.unknowns[term.Row]]
	}
}

func gatherSources(nodal [][3]float64, sources [][3]source, u []float64) {
	for a := range sources {
		s := &sources[a]
		nodal[a][0], nodal[a][1], nodal[a][2] = s[0].value(u), s[1].value(u), s[2].value(u)
	}
}

func (s source) value(u []float64) float64 {
	if s.sign == 0 {
		return 0
	}
	return float64(s.sign) * u[s.unknown]
}

// reduce writes the forces on the unknowns that equal those on the nodes.
func (c *coupling) reduce(dst []float64, forces *element.Forces) {
	clear(dst)
	for _, term := range c.terms {
		dst[term.Row] += term.Weight * forces[term.Axis][term.Node]
	}
}
