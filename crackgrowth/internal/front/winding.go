package front

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/spatial/r3"

	"github.com/tipfield/tipfield/mesh"
)

// followPath gives each node the direction of the nearest point of a curved path.
// A virtual extension along these slides the faces along themselves, and so adds nothing to J there.
func (g *Geometry) followPath() {
	s := g.specimen
	g.tangents, g.onPath = make([]r3.Vec, len(s.Mesh.Nodes)), make([]bool, len(s.Mesh.Nodes))
	g.facing = map[int]int{}
	for _, row := range s.Path[s.Start:s.End] {
		for _, p := range row.Nodes {
			g.facing[p.Node], g.facing[p.Other] = p.Other, p.Node
		}
	}
	g.adjoining = slices.Clone(g.touching)
	for node, other := range g.facing {
		g.adjoining[node] = slices.Concat(g.touching[node], g.touching[other])
	}
	places := make([]complex128, len(s.Path))
	for i := range places {
		places[i] = s.Flatten(s.Tip(i))
	}
	rounding := 1e-12 * s.Rolled
	for node, at := range s.Mesh.Nodes {
		place, nearest, least := s.Flatten(at), 0, math.Inf(1)
		for i := range places {
			if d := place - places[i]; real(d)*real(d)+imag(d)*imag(d) < least {
				nearest, least = i, real(d)*real(d)+imag(d)*imag(d)
			}
		}
		g.tangents[node], g.onPath[node] = vec(s.Along(node, s.Heading(s.Path[nearest].Nodes[0]))), least <= rounding*rounding
	}
}

// unrolled is where a point of a tube's wall would lie if the wall went on flat from the front.
func (f *Probe) unrolled(x r3.Vec) r3.Vec {
	tip := f.at(f.Corners[0].Node)
	outward := r3.Unit(r3.Vec{X: tip.X, Z: tip.Z})
	round, radius := r3.Vec{X: outward.Z, Z: -outward.X}, math.Hypot(x.X, x.Z)
	arc := radius * math.Atan2(r3.Dot(x, round), r3.Dot(x, outward))
	return r3.Add(r3.Add(r3.Scale(radius, outward), r3.Scale(arc, round)), r3.Vec{Y: x.Y})
}

// pinOutline pins all of an outline's boundary but the faces along the path. Its supports all act there.
func (g *Geometry) pinOutline() {
	s := g.specimen
	const firstUprightSide = 2 // of a hexahedron
	for e, element := range s.Mesh.Elements {
		for side := firstUprightSide * (element.Shape.Dimension() - 2); side < element.Shape.SideCount(); side++ {
			nodes, crack := []int{element.Nodes[side%4], element.Nodes[(side+1)%4]}, true
			if element.Shape != mesh.Quad4 {
				nodes = s.Mesh.FaceNodes(mesh.Face{Element: e, Side: side})
			}
			for _, node := range nodes {
				crack = crack && g.onPath[node]
			}
			if !crack && g.onBoundary(nodes, e) {
				g.pinAll(nodes)
			}
		}
	}
}

// straightReach is how far back the faces may be read, since those beyond a bend turn K_I into K_II.
// A slight bend is put up with, if that takes the reading out of a disturbed zone.
func (f *Probe) straightReach(disturbed float64) float64 {
	const slight, ampleElements, fewestElements = 0.1, 12, 4.5 // the bend is in radians
	if straight := f.specimen.Straight(f.Front.Row(), mesh.NoBend); straight >= max(ampleElements*f.Element, 2*disturbed) {
		return straight
	}
	return max(f.specimen.Straight(f.Front.Row(), slight), fewestElements*f.Element)
}

// direction is that of the virtual extension at a node.
func (f *Probe) direction(node int, p place) r3.Vec {
	if f.tangents != nil {
		return f.tangents[node]
	}
	return p.direction
}

// addPressure adds the work of a pressure on the faces, as their opening moves on with the crack.
func (f *Probe) addPressure(j []float64, body Body, q []float64) {
	pressures, path := body.Pressures(), f.specimen.Path
	for i := range min(len(pressures), f.Front.Rows()) {
		for k, p := range path[i].Nodes {
			next := path[i+1].Nodes[k]
			change := r3.Dot(Jump(body, p), vec(f.specimen.NormalAt(p))) - r3.Dot(Jump(body, next), vec(f.specimen.NormalAt(next)))
			j[k] += pressures[i] * change * (q[p.Node] + q[next.Node]) / 2
		}
	}
}
