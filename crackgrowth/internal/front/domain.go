package front

import (
	"slices"

	"github.com/tipfield/tipfield/mesh"
)

const (
	// coreShare of the room round the tip always has full weight, which keeps
	// the integral away from the poorly resolved singularity.
	coreShare = 0.15
	rampRings = 2 // of elements over which the weight falls to zero
)

// domain returns the weight q of a virtual crack extension at each node. It is
// 1 over the plastic zone and its whole wake, and falls to 0 outside them.
// clean is false if it has to vary in material that has yielded.
func (f *Probe) domain(body Body) (q []float64, clean bool) {
	m := f.specimen.Mesh
	near := once(len(m.Nodes), func(node int) bool { return f.nodePlace(node).distance() <= coreShare*f.Room })
	core := f.flood(f.elements(), func(e int) bool { return body.HasYielded(e) || slices.ContainsFunc(m.Elements[e].Nodes, near) })
	reached := make([]bool, len(m.Elements))
	for _, e := range core {
		reached[e] = true
	}
	// Other plastic zones, as at a pin hole, stay outside the domain.
	barred := slices.Clone(f.pinned)
	for e, inCore := range reached {
		if !inCore && body.HasYielded(e) {
			for _, node := range m.Elements[e].Nodes {
				barred[node] = true
			}
		}
	}

	q = f.ramp(core, reached, barred)
	for node, other := range f.facing { // bonded faces move as one
		q[node] = max(q[node], q[other])
	}
	straightenMidsides(m, q)

	clean = !slices.ContainsFunc(core, func(e int) bool {
		return body.HasYielded(e) && slices.ContainsFunc(m.Elements[e].Nodes, func(node int) bool { return q[node] != 1 })
	})
	return q, clean
}

// ramp weighs the nodes of a core and of the rings round it, and marks those rings as reached.
func (f *Probe) ramp(ring []int, reached, barred []bool) []float64 {
	m := f.specimen.Mesh
	q := make([]float64, len(m.Nodes))
	for k := range rampRings {
		var next []int
		for _, e := range ring {
			for _, node := range m.Elements[e].Nodes {
				if q[node] != 0 || barred[node] {
					continue
				}
				q[node] = 1 - float64(k)/rampRings
				for _, other := range f.adjoining[node] {
					if !reached[other] {
						reached[other], next = true, append(next, other)
					}
				}
			}
		}
		ring = next
	}
	return q
}

// once asks a test at most once for each of some nodes.
func once(nodes int, test func(node int) bool) func(node int) bool {
	known, answers := make([]bool, nodes), make([]bool, nodes)
	return func(node int) bool {
		if !known[node] {
			known[node], answers[node] = true, test(node)
		}
		return answers[node]
	}
}

// straightenMidsides makes a nodal field linear along every edge.
func straightenMidsides(m *mesh.Mesh, q []float64) {
	for e := range m.Elements {
		element := &m.Elements[e]
		for a := element.Shape.CornerCount(); a < len(element.Nodes); a++ {
			edge := element.Shape.EdgeEnds(a)
			q[element.Nodes[a]] = (q[element.Nodes[edge[0]]] + q[element.Nodes[edge[1]]]) / 2
		}
	}
}
