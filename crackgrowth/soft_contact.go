package crackgrowth

import (
	"slices"

	"github.com/tipfield/tipfield/fem"
	"github.com/tipfield/tipfield/mesh"
)

// soften gives each contact the spring of the face that its node stands for, if the specimen asks for one.
func (b *body) soften() {
	s := b.specimen
	if s.ContactStiffness == 0 {
		return
	}
	areas := b.faceAreas()
	for i, p := range b.faceNodes() { // in the order of their contacts
		if b.contacts[i].Stiffness = s.ContactStiffness * areas[p.Node]; b.contacts[i].Other == fem.Ground {
			b.contacts[i].Stiffness *= 2 // the mirror image sinks in as far
		}
	}
}

// faceAreas shares the crack's plane among its nodes, in mm².
func (b *body) faceAreas() map[int]float64 {
	s, onPlane, areas := b.specimen, map[int]bool{}, map[int]float64{}
	for _, p := range slices.Concat(b.faceNodes(), b.last.Nodes()) {
		onPlane[p.Node] = true
	}
	var unit mesh.LoadPattern
	for e, element := range s.Mesh.Elements {
		for side := range element.Shape.SideCount() {
			face := mesh.Face{Element: e, Side: side}
			if !slices.ContainsFunc(s.Mesh.FaceNodes(face), func(node int) bool { return !onPlane[node] }) {
				unit.Tractions = append(unit.Tractions, mesh.FaceTraction{Face: face, Traction: [3]float64{1}})
			}
		}
	}
	for _, force := range patternForces(s, unit) {
		areas[force.Node] += force.Value
	}
	return areas
}
