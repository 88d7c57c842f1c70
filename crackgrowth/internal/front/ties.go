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

// note takes an element's points, of which there are two along each axis. Several goroutines may note different ones.
func (t *tieForces) note(e int, points []fem.Point) {
	element, tied := t.specimen.Mesh.Elements[e], t.body.Tied()
	if tied == nil || !slices.ContainsFunc(element.Nodes, func(node int) bool { return tied[node] != r3.Vec{} }) {
		return
	}
	u, shares := displacementsOf(t.body, element.Nodes), make([]nodeShare, len(element.Nodes))
	for k := range points {
		point := &points[k]
		gradient, p := gradientAt(point, u[:len(shares)]), point.Natural
		for a := range shares {
			share, slope, at := &shares[a], r3.Scale(point.Volume, vec(point.Slopes[a])), element.Shape.Natural(a)
			share.force = r3.Add(share.force, r3.Vec{X: r3.Dot(vec(point.Nominal[0]), slope), Y: r3.Dot(vec(point.Nominal[1]), slope), Z: r3.Dot(vec(point.Nominal[2]), slope)})
			weight := (1 + 3*at[0]*p[0]) * (1 + 3*at[1]*p[1]) * (1 + 3*at[2]*p[2]) / 8 // extrapolates from Gauss's points
			for i := range gradient {
				share.gradient[i] = r3.Add(share.gradient[i], r3.Scale(weight, gradient[i]))
			}
		}
	}
	t.shares[e] = shares
}

// each visits the tied nodes whose elements have all been noted, with the ties' force and the mean gradient.
func (t *tieForces) each(visit func(node int, at nodeShare)) {
	for node, axes := range t.body.Tied() {
		elements := t.touching[node]
		if axes == (r3.Vec{}) || slices.ContainsFunc(elements, func(e int) bool { return t.shares[e] == nil }) {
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
		sum.force = r3.Vec{X: axes.X * sum.force.X, Y: axes.Y * sum.force.Y, Z: axes.Z * sum.force.Z} // a support may hold the others
		visit(node, sum)
	}
}

// work is that of the force on the displacement's slope in a direction.
func (s nodeShare) work(direction r3.Vec) float64 {
	return s.force.X*r3.Dot(s.gradient[0], direction) + s.force.Y*r3.Dot(s.gradient[1], direction) + s.force.Z*r3.Dot(s.gradient[2], direction)
}
