package contour

import (
	"cmp"
	"math"

	"gonum.org/v1/gonum/spatial/r3"

	"github.com/tipfield/tipfield/fem"
	"github.com/tipfield/tipfield/internal/fracture"
	"github.com/tipfield/tipfield/mesh"
)

// Solution is a body in equilibrium.
type Solution interface {
	Displacement(node int) [3]float64
	Points(dst []fem.Point, element int) []fem.Point
}

// Material gives the work on a unit of volume that a tension test has done by a plastic strain.
type Material interface {
	PlasticWork(plasticStrain float64) float64
}

// Body is a solution with its loads.
type Body struct {
	Solution
	Elastic   fracture.Elastic // at the tip
	Material  func(element int) Material
	Thickness func(element int) float64 // 1 for a brick
	Force     func(element int, at [3]float64) r3.Vec
	Loads     []FaceLoad
}

// FaceLoad is a pressure and a traction on a face.
type FaceLoad struct {
	mesh.Face
	Pressure float64
	Traction r3.Vec
}

// Result is what one contour gives at one station.
type Result struct {
	J, T float64
	K    [3]float64
}

// sums holds each field's integral.
type sums [fields]float64

// mean is a weighted one, and zero without any weight.
type mean struct{ sum, weight float64 }

func (m *mean) add(value, weight float64) { m.sum, m.weight = m.sum+weight*value, m.weight+weight }

func (m mean) value() float64 { return m.sum / cmp.Or(m.weight, 1) }

// corner is what has been gathered for a corner of the front.
type corner struct {
	contours []sums
	// T also needs these at the front.
	strainAlong, facePressure mean
}

// integration gathers the sums of each corner and contour.
type integration struct {
	*Crack
	*Body
	fields int
	sums   []corner
}

// Integrate returns the results by station and contour. Without factors, only J is set.
func (c *Crack) Integrate(body *Body, factors bool) [][]Result {
	results, total := c.integrate(body, factors), 0.0
	for _, station := range results {
		total += station[0].J
	}
	if c.unsigned && -total > c.largest {
		for i := range c.Stations {
			c.Stations[i].Ahead = r3.Scale(-1, c.Stations[i].Ahead)
		}
		results = c.integrate(body, factors)
	}
	c.largest = max(c.largest, math.Abs(total))
	return results
}

func (c *Crack) integrate(body *Body, factors bool) [][]Result {
	n := integration{Crack: c, Body: body, fields: 1, sums: make([]corner, len(c.corners))}
	if factors {
		n.fields = fields
	}
	for k := range n.sums {
		n.sums[k].contours = make([]sums, len(c.ends))
	}
	pressed := map[int][]FaceLoad{}
	for _, p := range body.Loads {
		pressed[p.Element] = append(pressed[p.Element], p)
	}
	var points []fem.Point
	for entry, element := range c.Elements {
		var forces nodalForces
		points = body.Points(points, element)
		for i := range points {
			n.addPoint(&forces, element, &points[i])
		}
		for _, p := range pressed[element] {
			n.addLoad(&forces, p, vec(points[0].Position), c.Ring(entry) == 1)
		}
		n.extend(entry, &forces)
		if c.Ring(entry) == 1 {
			n.addStrainAlong(points)
		}
	}
	return n.results()
}

// nodalForces holds, for each field, the energy that an element releases as each of its nodes shifts.
type nodalForces [fields][mesh.MaxNodes]r3.Vec

func (n *integration) gradient(element int, slopes *[mesh.MaxNodes][3]float64) (gradient tensor) {
	for a, node := range n.mesh.Elements[element].Nodes {
		gradient.addDyad(vec(n.Displacement(node)), vec(slopes[a]))
	}
	return gradient
}

func (n *integration) addPoint(forces *nodalForces, element int, p *fem.Point) {
	e, at := n.mesh.Elements[element], vec(p.Position)
	gradient, stress := n.gradient(element, &p.Slopes), tensor{vec(p.Nominal[0]), vec(p.Nominal[1]), vec(p.Nominal[2])}
	where, load := n.locate(at), n.Force(element, p.Position)
	for field := range n.fields {
		other, otherStress := gradient, tensor{}
		energy := p.ElasticEnergy() + n.Material(element).PlasticWork(p.AccumulatedPlasticStrain)
		if field != itself {
			other, otherStress = auxiliary(field, n.Elastic, where, at, at)
			energy = stress.contract(&other)
		}
		own, theirs := gradient.transposed(), other.transposed()
		for a := range e.Nodes {
			slope := vec(p.Slopes[a])
			force := r3.Add(theirs.times(r3.Sub(stress.times(slope), r3.Scale(p.Values[a], load))), own.times(otherStress.times(slope)))
			forces[field][a] = r3.Add(forces[field][a], r3.Scale(p.Volume, r3.Sub(force, r3.Scale(energy, slope))))
		}
	}
}

// addLoad takes off the work of a load on a face, such as the crack's own.
func (n *integration) addLoad(forces *nodalForces, load FaceLoad, inside r3.Vec, atFront bool) {
	for _, p := range fem.FacePoints(n.mesh, load.Face) {
		at, normal := vec(p.Position), r3.Unit(vec(p.Outward))
		stress := r3.Sub(load.Traction, r3.Scale(load.Pressure, normal))
		traction := r3.Scale(r3.Norm(vec(p.Outward))*n.Thickness(load.Element), stress)
		where := n.locate(at)
		if atFront && math.Abs(r3.Cos(vec(p.Outward), r3.Cross(where.along, where.ahead))) > 0.9 {
			n.spread(where, func(own *corner, share float64) { own.facePressure.add(-r3.Dot(stress, normal), share) })
		}
		for field := range n.fields {
			gradient := n.gradient(load.Element, &p.Slopes)
			if field != itself {
				gradient, _ = auxiliary(field, n.Elastic, where, at, inside)
			}
			gradient = gradient.transposed()
			for a, value := range p.Values {
				forces[field][a] = r3.Sub(forces[field][a], r3.Scale(value, gradient.times(traction)))
			}
		}
	}
}

// spread visits the corners of the front between which a place lies, each with its share.
func (n *integration) spread(p place, visit func(own *corner, share float64)) {
	if visit(&n.sums[p.corner], 1-p.share); p.share > 0 {
		visit(&n.sums[p.corner+1], p.share)
	}
}

// extend shifts an element's nodes by the virtual extension of each corner and contour.
func (n *integration) extend(entry int, forces *nodalForces) {
	e := n.mesh.Elements[n.Elements[entry]]
	for a, node := range e.Nodes {
		p := n.locate(vec(n.mesh.Nodes[node]))
		for contour := n.Ring(entry) - 1; contour < len(n.ends); contour++ {
			weight := n.weight(contour, e, a)
			n.spread(p, func(own *corner, share float64) {
				for field := range n.fields {
					own.contours[contour][field] += share * weight * r3.Dot(forces[field][a], p.ahead)
				}
			})
		}
	}
}

func (n *integration) addStrainAlong(points []fem.Point) {
	for i := range points {
		point := &points[i]
		p, e := n.locate(vec(point.Position)), &point.Strain
		t := p.along
		strain := e[0]*t.X*t.X + e[1]*t.Y*t.Y + e[2]*t.Z*t.Z + math.Sqrt2*(e[3]*t.X*t.Y+e[4]*t.X*t.Z+e[5]*t.Y*t.Z)
		n.spread(p, func(own *corner, share float64) { own.strainAlong.add(strain, share*point.Volume) })
	}
}

// results gives a mid-side station the mean of its corners.
func (n *integration) results() [][]Result {
	results, last := make([][]Result, len(n.Stations)), len(n.corners)-1
	for k, station := range n.corners {
		for contour, total := range n.sums[k].contours {
			length := n.Stations[station].length
			if n.closed && (k == 0 || k == last) {
				length += n.Stations[n.corners[last-k]].length
				for field, value := range n.sums[last-k].contours[contour] {
					total[field] += value
				}
			}
			results[station] = append(results[station], n.result(&total, length, &n.sums[k]))
		}
	}
	for k := range last {
		for i := n.corners[k] + 1; i < n.corners[k+1]; i++ {
			for contour, a := range results[n.corners[k]] {
				b := results[n.corners[k+1]][contour]
				results[i] = append(results[i], Result{(a.J + b.J) / 2, (a.T + b.T) / 2, [3]float64{(a.K[0] + b.K[0]) / 2, (a.K[1] + b.K[1]) / 2, (a.K[2] + b.K[2]) / 2}})
			}
		}
	}
	return results
}

func (n *integration) result(total *sums, length float64, at *corner) Result {
	scale, modulus, shear := 1/(length*n.Thickness(n.Elements[0])), n.Elastic.Modulus(), n.Elastic.Shear()
	if n.symmetric {
		scale, total[sliding], total[tearing] = 2*scale, 0, 0
	}
	r := Result{J: scale * total[itself], T: scale*modulus*total[pointForce] - at.facePressure.value(),
		K: [3]float64{scale * modulus / 2 * total[opening], scale * modulus / 2 * total[sliding], scale * shear * total[tearing]}}
	if n.mesh.Dimension() == 2 {
		return r
	}
	// The plane fields do not follow a front that curves or meets a free surface. J does, so they only share it out.
	if implied := (r.K[0]*r.K[0]+r.K[1]*r.K[1])/modulus + r.K[2]*r.K[2]/(2*shear); implied > 0 {
		for mode := range r.K {
			r.K[mode] *= math.Sqrt(max(r.J, 0) / implied)
		}
	}
	r.T += modulus * n.Elastic.Poisson * at.strainAlong.value()
	return r
}
