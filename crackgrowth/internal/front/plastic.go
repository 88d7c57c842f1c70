package front

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/spatial/r3"

	"github.com/tipfield/tipfield/fem"
	"github.com/tipfield/tipfield/materials"
)

// Zone is how far yielded integration points reach ahead of the tip, and off
// the crack plane, in mm.
type Zone struct{ Length, Height float64 }

// Largest is the extent of several zones together.
func Largest(zones []Zone) (all Zone) {
	for _, z := range zones {
		all = Zone{max(all.Length, z.Length), max(all.Height, z.Height)}
	}
	return all
}

// PlasticZone is, at each corner, the material ahead that has ever yielded.
func (f *Probe) PlasticZone(body Body) []Zone {
	return f.zone(body, make([]Zone, len(f.Corners)), body.HasYielded, func(p *fem.Point) bool { return p.AccumulatedPlasticStrain > 0 })
}

// WithFlowing extends a zone at each corner by the material ahead that flowed in the last increment.
func (f *Probe) WithFlowing(body Body, zones []Zone) []Zone {
	flowing := make([]bool, len(f.specimen.Mesh.Elements))
	for _, e := range body.Yielding() {
		flowing[e] = true
	}
	return f.zone(body, slices.Clone(zones), func(e int) bool { return flowing[e] }, func(p *fem.Point) bool {
		const onSurface = 1 - 1e-6
		offset, radius := fromCentre(p)
		return p.AccumulatedPlasticStrain > 0 && floats.Norm(offset[:], 2) >= onSurface*radius
	})
}

// zone extends some zones by the points that pass a test, in the elements that do.
func (f *Probe) zone(body Body, zones []Zone, element func(int) bool, point func(*fem.Point) bool) []Zone {
	notBehind := once(len(f.touching), func(node int) bool { return f.nodePlace(node).ahead > -f.Element/2 })
	elements := f.flood(f.elements(), func(e int) bool {
		return element(e) && slices.ContainsFunc(f.specimen.Mesh.Elements[e].Nodes, notBehind)
	})
	for _, e := range slices.Backward(elements) { // the outermost come first, so that most others can be passed over
		if f.inside(zones, f.specimen.Mesh.Elements[e].Nodes) {
			continue
		}
		f.points = body.Points(f.points, e)
		for k := range f.points {
			if point(&f.points[k]) {
				p := f.locate(vec(f.points[k].Position))
				z := &zones[p.nearestCorner()]
				*z = Zone{max(z.Length, p.ahead), max(z.Height, p.height)}
			}
		}
	}
	return zones
}

// inside reports whether an element's nodes lie within the zones of all corners that they are near to.
func (f *Probe) inside(zones []Zone, nodes []int) bool {
	if f.specimen.Ribs != nil { // their nodes are not placed as points are
		return false
	}
	first, last, reach := len(zones), 0, Zone{}
	for _, node := range nodes {
		p := f.nodePlace(node)
		first, last = min(first, p.nearestCorner()), max(last, p.nearestCorner())
		reach = Zone{max(reach.Length, p.ahead), max(reach.Height, p.height)}
	}
	return !slices.ContainsFunc(zones[first:last+1], func(z Zone) bool { return reach.Length > z.Length || reach.Height > z.Height })
}

// TipPoint is an integration point next to the tip.
type TipPoint struct {
	Deviator    materials.Tensor // of the strain
	Offset      materials.Tensor // of the deviator from the centre of the elastic domain
	Radius      float64          // of that domain
	Accumulated float64          // plastic strain
}

// TipPoints returns the integration point nearest to a corner in each element
// that touches it: just behind the tip, and just ahead.
func (f *Probe) TipPoints(body Body, corner int) (tips []TipPoint) {
	node := f.Corners[corner].Node
	for _, e := range f.adjoining[node] {
		f.points = body.Points(f.points, e)
		nearest, closest := 0, math.Inf(1)
		for k := range f.points {
			if d := r3.Norm2(r3.Sub(vec(f.points[k].Position), f.at(node))); d < closest {
				nearest, closest = k, d
			}
		}
		p := &f.points[nearest]
		tip := TipPoint{Deviator: deviator(p.MaterialStrain), Accumulated: p.AccumulatedPlasticStrain}
		tip.Offset, tip.Radius = fromCentre(p)
		tips = append(tips, tip)
	}
	return tips
}

// IncrementsToYield is how many more times the point could repeat its elastic
// change since before. It is +Inf if it did not move.
func (t TipPoint) IncrementsToYield(before TipPoint) float64 {
	var change materials.Tensor
	floats.SubTo(change[:], t.Deviator[:], before.Deviator[:])
	a, b := floats.Dot(change[:], change[:]), floats.Dot(change[:], t.Offset[:])
	if a == 0 {
		return math.Inf(1)
	}
	inside := max(t.Radius*t.Radius-floats.Dot(t.Offset[:], t.Offset[:]), 0)
	return (math.Sqrt(b*b+a*inside) - b) / a
}

func fromCentre(p *fem.Point) (offset materials.Tensor, radius float64) {
	m, state := p.Material, p.State
	if len(state) == 0 {
		state = make([]float64, m.StateSize())
	}
	centre, radius := m.ElasticDomain(state)
	offset = deviator(p.MaterialStrain)
	floats.Sub(offset[:], centre[:])
	return offset, min(radius, math.MaxFloat32) // finite, so that IncrementsToYield is never NaN
}

func deviator(t materials.Tensor) materials.Tensor {
	mean := (t[0] + t[1] + t[2]) / 3
	t[0], t[1], t[2] = t[0]-mean, t[1]-mean, t[2]-mean
	return t
}
