package front

import (
	"math"
	"slices"

	"github.com/tipfield/tipfield/fem"
	"github.com/tipfield/tipfield/internal/fracture"
	"github.com/tipfield/tipfield/internal/parallel"
	"github.com/tipfield/tipfield/materials"
	"github.com/tipfield/tipfield/mesh"
	"gonum.org/v1/gonum/spatial/r3"
)

// Body is a solved specimen.
type Body interface {
	Displacement(node int) [3]float64
	Points(dst []fem.Point, element int) []fem.Point
	HasYielded(element int) bool
	Yielding() []int
	// Touch is the contact at a node of the crack faces.
	Touch(node int) fem.ContactState
	Material() *materials.Model
	// Pressures are a residual stress between the rows of the path, or nil. The body's fields are the change from it.
	Pressures() []float64
	// Tied is 1 at each node and axis that a tie through the thickness acts on, and otherwise 0. It is nil without any.
	Tied() [][3]float64
}

// Probe measures a body at one front.
type Probe struct {
	*Geometry
	Front   Front
	Corners []Corner
	Element float64 // size of the elements at the tip, mm
	Room    float64 // distance to the nearest edge, load or other tip, mm
	normal  r3.Vec  // of the crack, at the front
	ahead   r3.Vec  // of its first corner
	length  float64 // of the meshed front, mm
	points  []fem.Point
	// These are found once they are needed.
	wakes   [][]patch // behind each corner
	located []place   // of each node
}

// Corner is a corner node of the front.
type Corner struct {
	mesh.PathNode
	// Behind is the first node behind it. In a Hex20 mesh that is a mid-side
	// node, whose contact force has the sign of the pressure; a corner's has not.
	Behind   mesh.PathNode
	Position float64 // along the front, mm
	Weight   float64 // its share of the front
}

// At returns the probe for a front.
func (g *Geometry) At(front Front) *Probe {
	f := g.probe(front)
	f.Room = math.Inf(1)
	for node, pinned := range g.pinned {
		if pinned {
			f.Room = min(f.Room, f.locate(g.at(node)).distance())
		}
	}
	return f
}

func (g *Geometry) probe(front Front) *Probe {
	before := front.Shifted(-1)
	f := &Probe{Geometry: g, Front: front, Element: front.Crack() - before.Crack()}
	f.normal = vec(g.specimen.NormalAt(front.Nodes()[0]))
	behind := front.Released(before)
	f.Corners, f.length = g.corners(front.Nodes())
	f.ahead = r3.Unit(vec(f.Corners[0].Ahead))
	for i := range f.Corners {
		f.Corners[i].Behind = g.nearest(behind, g.at(f.Corners[i].Node))
	}
	if g.curved { // the nearest node may belong to a neighbour
		line := g.specimen.Path[front.Row()].Behind
		if line == nil {
			line = before.Nodes()
		}
		for i := range f.Corners {
			f.Corners[i].Behind = line[i]
		}
		f.Element = f.behind(before)
	}
	return f
}

// corners returns the corner nodes of a front, and the length that they span.
func (g *Geometry) corners(nodes []mesh.PathNode) (corners []Corner, length float64) {
	stride := 1
	if g.specimen.Mesh.Elements[g.touching[nodes[0].Node][0]].Shape.Quadratic() {
		stride = 2
	}
	for i := 0; i < len(nodes); i += stride {
		if i > 0 {
			length += r3.Norm(r3.Sub(g.at(nodes[i].Node), g.at(nodes[i-stride].Node)))
		}
		corners = append(corners, Corner{PathNode: nodes[i], Position: length, Weight: 1})
	}
	if len(corners) == 1 {
		return corners, g.specimen.Thickness
	}
	if g.curved {
		return corners, g.weighAcross(corners)
	}
	for i := range corners {
		corners[i].Weight = (corners[min(i+1, len(corners)-1)].Position - corners[max(i-1, 0)].Position) / (2 * length)
	}
	return corners, length
}

// weighAcross weighs the corners of a curved front by the area that each sweeps as it
// moves ahead, and returns that of all.
func (g *Geometry) weighAcross(corners []Corner) (length float64) {
	for i := range corners {
		before, after := corners[max(i-1, 0)], corners[min(i+1, len(corners)-1)]
		corners[i].Weight = r3.Norm(r3.Cross(r3.Sub(g.at(after.Node), g.at(before.Node)), vec(corners[i].Ahead))) / 2
		length += corners[i].Weight
	}
	for i := range corners {
		corners[i].Weight /= length
	}
	return length
}

func (g *Geometry) nearest(nodes []mesh.PathNode, x r3.Vec) mesh.PathNode {
	best := nodes[0]
	for _, p := range nodes[1:] {
		if r3.Norm2(r3.Sub(g.at(p.Node), x)) < r3.Norm2(r3.Sub(g.at(best.Node), x)) {
			best = p
		}
	}
	return best
}

// place is where a point lies as seen from the front.
type place struct {
	ahead, height float64 // along the path, and off the crack plane, mm
	direction     r3.Vec  // of growth, carried to the point
	// The point is abreast of the front a share of the way from corner to the next.
	corner int
	share  float64
}

func (p place) distance() float64 { return math.Sqrt(p.ahead*p.ahead + p.height*p.height) }

func (p place) within(reach float64) bool { return p.ahead*p.ahead+p.height*p.height < reach*reach }

func (p place) nearestCorner() int { return p.corner + int(math.Round(p.share)) }

func (f *Probe) locate(x r3.Vec) place {
	if f.specimen.Rolled > 0 {
		x = f.unrolled(x)
	}
	first := f.at(f.Corners[0].Node)
	p := place{height: math.Abs(r3.Dot(r3.Sub(x, first), f.normal))}
	if f.turn == 0 && len(f.Corners) == 1 {
		p.ahead, p.direction = r3.Dot(r3.Sub(x, first), f.ahead), f.ahead
		return p
	}
	if f.turn != 0 {
		from, to := r3.Unit(f.radial(first)), f.radial(x)
		p.ahead = f.turn * r3.Norm(to) * math.Atan2(r3.Dot(f.normal, r3.Cross(from, to)), r3.Dot(from, to))
		p.direction = r3.Scale(f.turn, r3.Unit(r3.Cross(f.normal, to)))
		p.corner, p.share = f.abreast(r3.Add(f.centre, r3.Scale(r3.Norm(to), from)))
		return p
	}
	p.corner, p.share = f.abreast(x)
	return f.beside(p, x)
}

// locateNode follows the ribs of a swept mesh, so that the nodes of one rib belong to one point of the front.
func (f *Probe) locateNode(node int) place {
	if f.specimen.Ribs == nil {
		return f.locate(f.at(node))
	}
	corner, share := math.Modf(f.specimen.Ribs[node].Place)
	return f.beside(place{height: f.at(node).Y, corner: int(corner), share: share}, f.at(node))
}

// nodePlace is where a node lies. Along a front of several corners that is worth keeping.
func (f *Probe) nodePlace(node int) place {
	if len(f.Corners) > 1 && f.specimen.Ribs == nil {
		return f.places()[node]
	}
	return f.locate(f.at(node))
}

// places locates every node.
func (f *Probe) places() []place {
	if f.located == nil {
		f.located = make([]place, len(f.specimen.Mesh.Nodes))
		parallel.Chunks(len(f.located), 512, func(lo, hi int) {
			for node := lo; node < hi; node++ {
				f.located[node] = f.locateNode(node)
			}
		})
	}
	return f.located
}

// beside completes a place whose point of the front is known.
func (f *Probe) beside(p place, x r3.Vec) place {
	a, b := f.Corners[p.corner], f.Corners[min(p.corner+1, len(f.Corners)-1)]
	p.direction = r3.Unit(between(vec(a.Ahead), vec(b.Ahead), p.share))
	p.ahead = r3.Dot(r3.Sub(x, between(f.at(a.Node), f.at(b.Node), p.share)), p.direction)
	return p
}

// abreast finds the point of the front that is nearest to x.
func (f *Probe) abreast(x r3.Vec) (corner int, share float64) {
	closest := math.Inf(1)
	for i := range len(f.Corners) - 1 {
		a, b := f.at(f.Corners[i].Node), f.at(f.Corners[i+1].Node)
		if f.oblique { // it grows along x, and its layers lie across z
			a.X, b.X = x.X, x.X
		}
		t := min(max(r3.Dot(r3.Sub(x, a), r3.Sub(b, a))/r3.Norm2(r3.Sub(b, a)), 0), 1)
		if d := r3.Norm2(r3.Sub(x, between(a, b, t))); d < closest {
			closest, corner, share = d, i, t
		}
	}
	return corner, share
}

func between(a, b r3.Vec, share float64) r3.Vec { return r3.Add(a, r3.Scale(share, r3.Sub(b, a))) }

// elements lists those that touch the front.
func (f *Probe) elements() (elements []int) {
	for _, corner := range f.Corners {
		elements = append(elements, f.adjoining[corner.Node]...)
	}
	slices.Sort(elements)
	return slices.Compact(elements)
}

// Mean weighs one value for each corner by its share of the front.
func (f *Probe) Mean(value func(corner int) float64) (mean float64) {
	for i, corner := range f.Corners {
		mean += corner.Weight * value(i)
	}
	return mean
}

// Elastic gives a material the plane state that links K and J in this specimen.
func (g *Geometry) Elastic(m *materials.Model) fracture.Elastic {
	return fracture.Elastic{Young: m.Young(), Poisson: m.Poisson(), PlaneStrain: g.planeStrain}
}
