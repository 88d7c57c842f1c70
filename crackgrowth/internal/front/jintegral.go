package front

import (
	"slices"

	"github.com/tipfield/tipfield/fem"
	"github.com/tipfield/tipfield/internal/parallel"
	"github.com/tipfield/tipfield/mesh"
	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/spatial/r3"
)

// Integral is J, in N/mm.
type Integral struct {
	Mean  float64
	Local []float64 // at each corner
	// Clean is false if no elastic material encloses the plastic zone and its
	// wake. J then holds only under a load that has never fallen.
	Clean bool
}

// J integrates (P_ij·∂u_i/∂x_k − W·δ_jk)·∂θ_k/∂x_j over the undeformed body, with the nominal stress P. The virtual
// extension θ has the direction of growth, the domain's weight, and for each
// corner a hat-shaped profile along the front.
func (f *Probe) J(body Body) Integral {
	q, clean := f.domain(body)
	locate := f.locateNode
	if len(f.Corners) > 1 { // then every node of the domain counts, in each of its elements
		places := f.places()
		locate = func(node int) place { return places[node] }
	}
	j, ties := Integral{Clean: clean}, f.tieForces(body)
	j.Local = f.sumOverElements(func(sums []float64, lo, hi int) { f.release(sums, ties, q, locate, lo, hi) })
	ties.each(func(node int, at nodeShare) {
		p := locate(node)
		p.spread(j.Local, -q[node]*at.work(f.direction(node, p)))
	})
	halves := 2.0
	if f.specimen.TwoFaced() {
		halves = 1
		f.subtractFriction(j.Local, body, q)
	}
	for i, corner := range f.Corners {
		j.Local[i] *= halves / (corner.Weight * f.length)
	}
	f.addPressure(j.Local, body, q)
	j.Mean = f.Mean(func(i int) float64 { return j.Local[i] * f.sweep(i) })
	return j
}

// sumOverElements lets each range of elements add to a sum for each corner.
func (f *Probe) sumOverElements(add func(sums []float64, lo, hi int)) []float64 {
	const chunk = 256
	count, corners := len(f.specimen.Mesh.Elements), len(f.Corners)
	pieces := make([][]float64, (count+chunk-1)/chunk)
	parallel.Chunks(count, chunk, func(lo, hi int) {
		pieces[lo/chunk] = make([]float64, corners)
		add(pieces[lo/chunk], lo, hi)
	})
	sums := make([]float64, corners)
	for _, piece := range pieces {
		floats.Add(sums, piece)
	}
	return sums
}

// release adds the energy that the elements [lo, hi) release as each corner moves.
func (f *Probe) release(sums []float64, ties *tieForces, q []float64, locate func(node int) place, lo, hi int) {
	body := ties.body
	var points []fem.Point
	var gradients [][3]r3.Vec
	for e := lo; e < hi; e++ {
		element := f.specimen.Mesh.Elements[e]
		first := q[element.Nodes[0]]
		onRamp := slices.ContainsFunc(element.Nodes, func(node int) bool { return q[node] != first })
		if !onRamp && first == 0 || !onRamp && first == 1 && element.Shape == mesh.Quad4 && f.turn == 0 && !f.specimen.Winding {
			continue // θ is uniform
		}
		points = body.Points(points, e)
		gradients = gradientsAt(gradients, body, element.Nodes, points)
		ties.note(e, points, gradients)
		forces := materialForces(body, len(element.Nodes), points, gradients, onRamp || f.specimen.Ribs != nil || f.specimen.Winding)
		for a, node := range element.Nodes {
			if q[node] != 0 {
				p := locate(node)
				p.spread(sums, q[node]*r3.Dot(forces[a], f.direction(node, p)))
			}
		}
	}
}

// sweep is how far a corner moves for a unit of growth. A front that swings round
// a tube moves further at the outside, so only a mean of J that is weighted by
// it is the energy released per unit of new area.
func (f *Probe) sweep(corner int) float64 {
	if f.specimen.Rolled > 0 {
		step := func(i int) float64 { return r3.Norm(r3.Sub(f.at(f.Corners[i].Node), f.at(f.Corners[i].Behind.Node))) }
		return step(corner) / f.Mean(step)
	}
	if f.turn == 0 {
		return 1
	}
	radius := func(i int) float64 { return r3.Norm(f.radial(f.at(f.Corners[i].Node))) }
	return radius(corner) / f.Mean(radius)
}

// spread shares a value between the two corners that a place lies between.
func (p place) spread(sums []float64, value float64) {
	sums[p.corner] += (1 - p.share) * value
	if p.share > 0 {
		sums[p.corner+1] += p.share * value
	}
}

// materialForces is the energy that an element releases per unit shift of each
// of its nodes. The energy density drops out where the weight is uniform, so
// its plastic part is found only on the ramp, and where the extension fans out.
func materialForces(body Body, nodes int, points []fem.Point, gradients [][3]r3.Vec, onRamp bool) (forces [mesh.MaxNodes]r3.Vec) {
	for k := range points {
		point := &points[k]
		energy := point.ElasticEnergy()
		if onRamp && point.AccumulatedPlasticStrain > 0 {
			energy += body.Material().PlasticWork(point.PlasticStrain.Mises() * 2 / 3) // along a straight path
		}
		// These are the columns of Eshelby's tensor, less its sign.
		x, y, z := r3.Vec{X: -energy}, r3.Vec{Y: -energy}, r3.Vec{Z: -energy}
		for i, gradient := range &gradients[k] {
			row := &point.Nominal[i]
			x, y, z = r3.Add(x, r3.Scale(row[0], gradient)), r3.Add(y, r3.Scale(row[1], gradient)), r3.Add(z, r3.Scale(row[2], gradient))
		}
		for a := range nodes {
			s := &point.Slopes[a]
			force := r3.Add(r3.Add(r3.Scale(s[0], x), r3.Scale(s[1], y)), r3.Scale(s[2], z))
			forces[a] = r3.Add(forces[a], r3.Scale(point.Volume, force))
		}
	}
	return forces
}

// gradientsAt gives, in the storage of dst, the gradient of each component of the nodes' displacements at each point.
func gradientsAt(dst [][3]r3.Vec, body Body, nodes []int, points []fem.Point) [][3]r3.Vec {
	var u [mesh.MaxNodes]r3.Vec
	for a, node := range nodes {
		u[a] = vec(body.Displacement(node))
	}
	dst = dst[:0]
	for k := range points {
		var x, y, z r3.Vec
		for a, moved := range u[:len(nodes)] {
			slope := vec(points[k].Slopes[a])
			x, y, z = r3.Add(x, r3.Scale(moved.X, slope)), r3.Add(y, r3.Scale(moved.Y, slope)), r3.Add(z, r3.Scale(moved.Z, slope))
		}
		dst = append(dst, [3]r3.Vec{x, y, z})
	}
	return dst
}

// subtractFriction takes off the work of the shear between the faces. Over each
// element the traction multiplies the change of slip, which stays exact at the
// tip, where the slip's slope is infinite.
func (f *Probe) subtractFriction(sums []float64, body Body, q []float64) {
	path := f.specimen.Path
	for i := f.Front.Rows() - 1; i > 0; i-- {
		if len(path[i].Nodes) != len(f.Corners) || len(path[i-1].Nodes) != len(f.Corners) {
			return
		}
		// Each node stands for half of the element on either side of it, and the
		// first one behind the tip for the whole of the tip's.
		forward := 0.5
		if i == f.Front.Rows()-1 {
			forward = 1
		}
		for k, p := range path[i].Nodes {
			next, previous := Jump(body, path[i+1].Nodes[k]), Jump(body, path[i-1].Nodes[k])
			here := Jump(body, p)
			change := r3.Add(r3.Scale(forward, r3.Sub(next, here)), r3.Scale(0.5, r3.Sub(here, previous)))
			perLength := r3.Scale(2/(path[i+1].Crack-path[i-1].Crack), vec(body.Touch(p.Node).Shear))
			sums[k] -= q[p.Node] * r3.Dot(perLength, change)
		}
	}
}
