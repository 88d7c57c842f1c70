package deck

import (
	"context"
	"math"
	"slices"
	"sync"

	"github.com/tipfield/tipfield/fem"
)

// layerSolver solves a layer in its plane, and answers for the bricks.
type layerSolver struct {
	*layer
	*fem.Solver
	// These are made once a force has been asked for.
	lifting  sync.Mutex
	touching [][]int // the elements at each plane node
	lifts    []lift  // of each element
	points   []fem.Point
}

// lift is what σ_zz puts on the upper corners of a brick.
type lift struct {
	forces [4]float64
	known  int // one more than the increments that had been solved by then
}

func (s *layerSolver) Run(ctx context.Context, step fem.Step) error {
	step.Forces, step.Displacements = s.flattenAll(step.Forces, 2), s.flattenAll(step.Displacements, 1)
	var edges []fem.FacePressure
	for _, p := range step.Pressures {
		if p.Side -= 2; p.Side >= 0 { // the first two are the faces of the layer
			edges = append(edges, p)
		}
	}
	step.Pressures = edges
	return s.Solver.Run(ctx, step)
}

func (s *layerSolver) flattenAll(values []fem.Nodal, scale float64) (flat []fem.Nodal) {
	for _, v := range values {
		if dof, ok := s.flatten(v.DOF); ok {
			flat = append(flat, fem.Nodal{DOF: dof, Value: scale * v.Value})
		}
	}
	return flat
}

func (s *layerSolver) Displacement(node int) [3]float64 {
	if s.planeNode[node] < 0 {
		return [3]float64{}
	}
	return s.Solver.Displacement(s.planeNode[node])
}

func (s *layerSolver) Displacements() [][3]float64 {
	all := make([][3]float64, len(s.planeNode))
	for node := range all {
		all[node] = s.Displacement(node)
	}
	return all
}

func (s *layerSolver) InternalForce(node int) [3]float64 {
	force := s.forceInPlane(node)
	force[2] = s.Force(fem.DOF{Node: node, Axis: 2})
	return force
}

func (s *layerSolver) Force(dof fem.DOF) float64 {
	switch plane := s.planeNode[dof.Node]; {
	case plane < 0 || dof.Axis < 2:
		return s.forceInPlane(dof.Node)[dof.Axis]
	case dof.Node == s.pairs[plane][0]:
		return -s.forceAcross(plane)
	default:
		return s.forceAcross(plane)
	}
}

// forceInPlane is shared by the nodes of both faces.
func (s *layerSolver) forceInPlane(node int) (force [3]float64) {
	if plane := s.planeNode[node]; plane >= 0 {
		force = s.Solver.InternalForce(plane)
	}
	return [3]float64{force[0] / 2, force[1] / 2}
}

// forceAcross is a node's share of σ_zz over the upper face.
func (s *layerSolver) forceAcross(node int) (force float64) {
	s.lifting.Lock()
	defer s.lifting.Unlock()
	if s.touching == nil {
		s.touching, s.lifts = make([][]int, len(s.plane.Nodes)), make([]lift, len(s.plane.Elements))
		for element, e := range s.plane.Elements {
			for a, corner := range e.Nodes {
				if !slices.Contains(e.Nodes[:a], corner) {
					s.touching[corner] = append(s.touching[corner], element)
				}
			}
		}
	}
	for _, element := range s.touching[node] {
		for a, corner := range s.plane.Elements[element].Nodes {
			if corner == node {
				force += s.lift(element).forces[a]
			}
		}
	}
	return force
}

func (s *layerSolver) lift(element int) *lift {
	l, now := &s.lifts[element], s.Work().Increments+1
	if l.known == now {
		return l
	}
	*l, s.points = lift{known: now}, s.Solver.Points(s.points, element)
	for i := range s.points {
		p := &s.points[i]
		force := p.Nominal[2][2] * p.Volume / s.thickness
		for a, share := range p.Values[:4] {
			l.forces[a] += share * force
		}
	}
	return l
}

// Points repeats the quadrilateral's at both of the brick's levels. Their slopes stay the plane's.
func (s *layerSolver) Points(dst []fem.Point, element int) []fem.Point {
	dst = s.Solver.Points(dst, element)
	dst = append(dst, dst...)
	values := make([][8]float64, len(dst))
	for i := range dst {
		p, level := &dst[i], math.Copysign(1/math.Sqrt(3), float64(i-len(dst)/2))
		p.Natural[2], p.Position[2], p.Volume = level, s.bottom+s.thickness*(1+level)/2, p.Volume/2
		for a, value := range p.Values[:4] {
			values[i][a], values[i][4+a] = value*(1-level)/2, value*(1+level)/2
		}
		p.Values = values[i][:]
	}
	return dst
}
