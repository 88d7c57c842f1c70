package crackgrowth

import "github.com/tipfield/tipfield/fem"

// smoothColumns takes out the unknowns that a solid's layers add far from the crack's path. It leaves
// alone what the model already constrains, and what the faces may touch or be held by.
func (b *body) smoothColumns(model *fem.Model) {
	taken := map[fem.DOF]bool{}
	for _, support := range model.Supports {
		taken[support] = true
	}
	for _, equation := range model.Equations {
		for _, term := range equation {
			taken[term.DOF] = true
		}
	}
	for _, p := range b.faceNodes() {
		taken[fem.DOF{Node: p.Node, Axis: b.normalAxis()}] = true
		for axis := 0; axis < 3 && b.specimen.TwoFaced(); axis++ {
			taken[fem.DOF{Node: p.Node, Axis: axis}], taken[fem.DOF{Node: p.Other, Axis: axis}] = true, true
		}
	}
	ties := b.specimen.SmoothColumns(taken)
	if ties != nil {
		b.tied = make([][3]float64, len(b.specimen.Mesh.Nodes))
	}
	for _, tie := range ties {
		model.Equations = append(model.Equations, tie)
		for _, term := range tie {
			b.tied[term.Node][term.Axis] = 1
		}
	}
}

// Tied completes front.Body.
func (b *body) Tied() [][3]float64 { return b.tied }
