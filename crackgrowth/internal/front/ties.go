package front

import (
	"slices"

	"gonum.org/v1/gonum/spatial/r3"

	"github.com/tipfield/tipfield/fem"
)

// tieForces finds the forces with which ties keep a body's layers smooth. They add up to nothing through
// the thickness, but an integral that is weighted along the front must count them as it would a body force.
type tieForces struct {
	*Geometry
	body   Body
	shares [][]nodeShare // by element and node; nil for one that has not been noted, or has no ties
}

// nodeShare is an element's internal force at a node, and its displacement's gradient there.
type nodeShare struct {
	force    r3.Vec
	gradient [3]r3.Vec
}

func (g *Geometry) tieForces(body Body) *tieForces {
	t := &tieForces{Geometry: g, body: body}
	if body.Tied() != nil {
		t.shares = make([][]nodeShare, len(g.specimen.Mesh.Elements))
	}
	return t
}

// note takes an element's points, of which there are two along each axis, and the gradients at them unless those
// are nil. Several goroutines may note different elements.
func (t *tieForces) note(e int, points []fem.Point, gradients [][3]r3.Vec) {
	element, tied := &t.specimen.Mesh.Elements[e], t.body.Tied()
	if tied == nil {
		return
	}
	for a, node := range element.Nodes {
		if tied[node] == [3]float64{} {
			continue
		}
		if t.shares[e] == nil {
			t.shares[e] = make([]nodeShare, len(element.Nodes))
		}
		t.shares[e][a] = nodeShare{internalForce(points, a), extrapolate(points, gradients, element.Shape.Natural(a))}
	}
}

func internalForce(points []fem.Point, node int) (force r3.Vec) {
	for k := range points {
		p, s := &points[k].Nominal, &points[k].Slopes[node]
		x, y, z := points[k].Volume*s[0], points[k].Volume*s[1], points[k].Volume*s[2]
		force = r3.Add(force, r3.Vec{X: p[0][0]*x + p[0][1]*y + p[0][2]*z, Y: p[1][0]*x + p[1][1]*y + p[1][2]*z, Z: p[2][0]*x + p[2][1]*y + p[2][2]*z})
	}
	return force
}

// extrapolate takes the gradients from Gauss's points to a natural place.
func extrapolate(points []fem.Point, gradients [][3]r3.Vec, to [3]float64) [3]r3.Vec {
	var x, y, z r3.Vec
	for k := range gradients {
		at, g := &points[k].Natural, &gradients[k]
		weight := (1 + 3*to[0]*at[0]) * (1 + 3*to[1]*at[1]) * (1 + 3*to[2]*at[2]) / 8
		x, y, z = r3.Add(x, r3.Scale(weight, g[0])), r3.Add(y, r3.Scale(weight, g[1])), r3.Add(z, r3.Scale(weight, g[2]))
	}
	return [3]r3.Vec{x, y, z}
}

// each visits the tied nodes whose elements have all been noted, with the ties' force and the mean gradient.
func (t *tieForces) each(visit func(node int, at nodeShare)) {
	for node, axes := range t.body.Tied() {
		elements := t.touching[node]
		if axes == [3]float64{} || slices.ContainsFunc(elements, func(e int) bool { return t.shares[e] == nil }) {
			continue
		}
		var sum nodeShare
		for _, e := range elements {
			share := &t.shares[e][slices.Index(t.specimen.Mesh.Elements[e].Nodes, node)]
			sum.force = r3.Add(sum.force, share.force)
			for i, row := range share.gradient {
				sum.gradient[i] = r3.Add(sum.gradient[i], r3.Scale(1/float64(len(elements)), row))
			}
		}
		sum.force = r3.Vec{X: axes[0] * sum.force.X, Y: axes[1] * sum.force.Y, Z: axes[2] * sum.force.Z} // a support may hold the others
		visit(node, sum)
	}
}

// work is that of the force on the displacement's slope in a direction.
func (s nodeShare) work(direction r3.Vec) float64 {
	return s.force.X*r3.Dot(s.gradient[0], direction) + s.force.Y*r3.Dot(s.gradient[1], direction) + s.force.Z*r3.Dot(s.gradient[2], direction)
}
