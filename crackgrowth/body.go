package crackgrowth

import (
	"context"
	"math"
	"slices"

	"github.com/tipfield/tipfield/crackgrowth/internal/front"
	"github.com/tipfield/tipfield/fem"
	"github.com/tipfield/tipfield/materials"
	"github.com/tipfield/tipfield/mesh"
)

// body is a specimen in the solver, with a front that can move along its path.
type body struct {
	*fem.Solver
	specimen *mesh.Specimen
	material *materials.Model
	geometry *front.Geometry
	probe    *front.Probe
	controls controls
	yields   bool

	last      Front // the furthest that the front can go
	patterns  [][]fem.Nodal
	contacts  []fem.Contact
	contactAt []int       // by node, or noContact
	held      []fem.Nodal // the path's nodes that are still to be released
	forces    []fem.Nodal
	bonds     bonds
	tied      [][3]float64 // see Tied
	prestress prestress
	drive     *fem.DOF // that a displacement moves, in place of the first pattern
}

const noContact = -1

// linearity is the share of the yield stress by which an elastic element may be off at finite
// strain. The bound is seldom reached, and the errors are smooth: docs/solver.md has their effect.
const linearity = 0.04

// newBody starts with the first front. Without contact, the faces pass
// through each other.
func (m *Model) newBody(ctx context.Context, first, last Front, contact bool) (*body, error) {
	material, err := materials.New(m.Material)
	if err != nil {
		return nil, err
	}
	s := m.Specimen
	b := &body{specimen: s, material: material, geometry: front.NewGeometry(s), last: last, contactAt: slices.Repeat([]int{noContact}, len(s.Mesh.Nodes))}
	b.yields = m.Material.Isotropic != nil
	b.controls = newControls(s.Mesh, b.faceNodes(), b.normalAxis())
	if contact {
		b.addContacts(m.Friction)
		b.soften()
	}
	model := &fem.Model{
		Mesh: b.controls.mesh, PlaneStress: s.PlaneStress, Thickness: s.Thickness, Contacts: b.contacts,
		Equations: b.controls.equations, Supports: b.controls.idle,
		Sections: []fem.Section{{Material: material}}, Finite: s.Finite, Linearity: linearity,
	}
	model.Brief = s.Winding && !b.yields && first.Equal(last) && !contact && s.Rolled == 0
	model.Long = m.Growth != nil && len(s.Path[s.Start].Nodes) > 1
	if wide := s.WideBricks(); wide != nil {
		model.Sections = append(model.Sections, fem.Section{Elements: wide, Material: material, Integration: fem.Incompatible})
	}
	for _, region := range s.Regions {
		if !b.yields { // as in an elastic twin
			region.Material = materials.Constants{Young: region.Material.Young, Poisson: region.Material.Poisson}
		}
		own, err := materials.New(region.Material)
		if err != nil {
			return nil, err
		}
		model.Sections = append(model.Sections, fem.Section{Elements: region.Elements, Material: own})
	}
	model.Supports = append(model.Supports, s.Supports...)
	for _, p := range heldByMirror(last.Ligament()) {
		model.Supports = append(model.Supports, b.across(p))
	}
	for _, tie := range s.Ties {
		model.Equations = append(model.Equations, slices.Clone(tie))
	}
	for _, pattern := range s.Loads {
		b.patterns = append(b.patterns, patternForces(s, pattern))
	}
	if m.Residual != nil {
		b.addResidual(model, m.Residual)
	}
	if b.addBonds(model); m.Loading.ControlDisplacement {
		if err := b.addDrive(model); err != nil {
			return nil, err
		}
	}
	if m.Growth != nil && s.Columns.Nodes != nil && !m.everyLayer {
		b.smoothColumns(model)
	}
	b.moveFront(first)
	b.Solver, err = fem.NewSolver(ctx, model, nil)
	return b, err
}

// heldByMirror keeps the nodes that a plane of symmetry holds.
func heldByMirror(nodes []mesh.PathNode) []mesh.PathNode {
	return slices.DeleteFunc(nodes, func(p mesh.PathNode) bool { return p.Other != mesh.NoNode })
}

// across is a node's freedom to leave the plane of symmetry.
func (b *body) across(p mesh.PathNode) fem.DOF {
	return fem.DOF{Node: b.controls.node(p.Node), Axis: b.normalAxis()}
}

func (b *body) normalAxis() int {
	return slices.IndexFunc(b.specimen.Normal[:], func(n float64) bool { return math.Abs(n) > 0.5 })
}

// faceNodes lists the nodes of the crack plane that are open, or will be.
func (b *body) faceNodes() []mesh.PathNode {
	s := b.specimen
	return slices.Concat(s.Flanks, s.Path[0].Behind, b.last.Released(Front{}))
}

func (b *body) addContacts(friction float64) {
	s := b.specimen
	for _, p := range b.faceNodes() {
		contact := fem.Contact{Node: b.controls.node(p.Node), Other: b.controls.node(p.Other), Normal: s.NormalAt(p), Friction: friction}
		if p.Other == mesh.NoNode {
			contact.Other, contact.Friction = fem.Ground, 0 // symmetric faces do not slide
		}
		b.contactAt[p.Node] = len(b.contacts)
		b.contacts = append(b.contacts, contact)
	}
}

func patternForces(s *mesh.Specimen, pattern mesh.LoadPattern) []fem.Nodal {
	forces := slices.Clone(pattern.Forces)
	for _, t := range pattern.Tractions {
		for _, force := range fem.Traction(s.Mesh, t.Face, t.Traction) {
			if s.Mesh.Dimension() == 2 {
				force.Value *= s.Thickness
			}
			forces = append(forces, force)
		}
	}
	return slices.DeleteFunc(forces, func(force fem.Nodal) bool { return force.Value == 0 })
}

// moveFront takes effect in the next load step, which fades out the forces of
// the nodes that it frees.
func (b *body) moveFront(to Front) {
	b.probe, b.held = b.geometry.At(to), nil
	for _, p := range heldByMirror(b.last.Released(to)) {
		b.held = append(b.held, fem.Nodal{DOF: b.across(p)})
	}
	b.holdBonds(to)
}

func (b *body) crack() float64 { return b.probe.Front.Crack() }

// load brings the first patterns to the given multiples, in one increment if
// that converges. Under displacement control, the first is a displacement.
func (b *body) load(ctx context.Context, multiples ...float64) error {
	held := b.held
	b.forces = append(b.forces[:0], b.prestress.forces...)
	for i, multiple := range multiples {
		if i == 0 && b.drive != nil {
			held = append(slices.Clip(held), fem.Nodal{DOF: *b.drive, Value: multiple})
			continue
		}
		for _, force := range b.patterns[i] {
			b.forces = append(b.forces, fem.Nodal{DOF: force.DOF, Value: multiple * force.Value})
		}
	}
	return b.Run(ctx, fem.Step{Forces: b.forces, Displacements: held, Observe: b.watchCollapse})
}

// Material completes front.Body.
func (b *body) Material() *materials.Model { return b.material }

// Touch completes front.Body.
func (b *body) Touch(node int) fem.ContactState {
	if i := b.contactAt[node]; i != noContact && b.Closed(i) {
		return b.Contact(i)
	}
	return fem.ContactState{}
}

// mouth is the opening at the far end of the crack, where a clip gauge sits.
func (b *body) mouth() float64 {
	nodes := b.specimen.Path[0].Nodes
	return b.geometry.Opening(b, nodes[len(nodes)-1])
}
