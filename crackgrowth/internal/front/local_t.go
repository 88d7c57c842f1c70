package front

import (
	"math"
	"math/cmplx"
	"slices"

	"gonum.org/v1/gonum/spatial/r3"

	"github.com/tipfield/tipfield/fem"
	"github.com/tipfield/tipfield/internal/fracture"
	"github.com/tipfield/tipfield/mesh"
)

// LocalT returns T at each corner of an elastic solid's front, or NaN where the mesh leaves no room
// for it. It is the interaction integral with a line force on the front (Nakamura and Parks, 1992),
// weighted along the front as J is, with the terms that the front's curvature adds. T has no meaning where the front
// meets a free surface, so a corner there takes its neighbour's.
func (f *Probe) LocalT(body Body) []float64 {
	elastic := fracture.Elastic{Young: body.Material().Young(), Poisson: body.Material().Poisson(), PlaneStrain: true}
	arcs, places, ties := f.arcs(), f.places(), f.tieForces(body)
	sums := f.sumOverElements(func(sums []float64, lo, hi int) {
		var points []fem.Point
		var gradients [][3]r3.Vec
		for e := lo; e < hi; e++ {
			element, first, last := f.specimen.Mesh.Elements[e], len(arcs), -1
			for _, node := range element.Nodes {
				if p := &places[node]; !f.pinned[node] && p.within(f.Room) {
					first, last = min(first, p.corner), max(last, min(p.corner+1, len(arcs)-1))
				}
			}
			gradients = gradients[:0]
			for i := first; i <= last; i++ {
				weights := arcs[i].weights(i, element, places)
				if !(slices.Max(weights[:len(element.Nodes)]) > 0) {
					continue
				}
				if len(gradients) == 0 {
					points = body.Points(points, e)
					gradients = gradientsAt(gradients, body, element.Nodes, points)
					ties.note(e, points, nil)
				}
				sums[i] += arcs[i].interact(points, gradients, weights[:len(element.Nodes)], elastic)
			}
		}
	})
	f.subtractTies(sums, ties, arcs, elastic)
	for i, a := range arcs {
		length, stretch := f.stretchAt(body, i)
		if f.specimen.TwoFaced() {
			sums[i] /= 2
		}
		if sums[i] = elastic.Modulus() * (2*sums[i] + elastic.Poisson*stretch) / length; a.reach == 0 {
			sums[i] = math.NaN()
		}
	}
	for _, end := range []int{0, len(sums) - 1} {
		if f.onFreeSurface(end) {
			sums[end] = sums[max(end-1, 1-end)]
		}
	}
	return sums
}

// subtractTies takes off the work of their forces on the line force's field.
func (f *Probe) subtractTies(sums []float64, ties *tieForces, arcs []arc, elastic fracture.Elastic) {
	places := f.places()
	ties.each(func(node int, at nodeShare) {
		p := &places[node]
		for i := p.corner; i <= min(p.corner+1, len(arcs)-1); i++ {
			z, axes, _ := arcs[i].frame(f.at(node))
			slope := lineForceSlope(z, elastic)
			sums[i] -= arcs[i].weight(i, p) * (real(slope)*r3.Dot(at.force, axes[0]) + imag(slope)*r3.Dot(at.force, axes[1]))
		}
	})
}

func (f *Probe) onFreeSurface(corner int) bool {
	return (corner == 0 || corner == len(f.Corners)-1) && f.onSurface(corner) && !f.specimen.InPlaneStrain()
}

// stretchAt is the length of front that a corner stands for, and by how much that grows, in mm.
func (f *Probe) stretchAt(body Body, corner int) (length, stretch float64) {
	moved := func(p mesh.PathNode) r3.Vec { return vec(body.Displacement(p.Node)) }
	for i := max(corner-1, 0); i <= min(corner, len(f.Corners)-2); i++ {
		a, b := f.Corners[i].PathNode, f.Corners[i+1].PathNode
		side := r3.Sub(f.at(b.Node), f.at(a.Node))
		length, stretch = length+r3.Norm(side)/2, stretch+r3.Dot(r3.Sub(moved(b), moved(a)), r3.Unit(side))/2
	}
	return length, stretch
}

// arc is the circle that follows the front at a corner.
type arc struct {
	at, ahead, normal r3.Vec
	curvature         float64 // 1/mm, positive if the front bulges ahead
	reach             float64 // of the domain round it, mm, or 0 if it has none
}

func (f *Probe) arcs() []arc {
	const roomShare, bendShare, radiusShare, fewestElements = 0.7, 0.7, 0.2, 3
	reach, least := min(roomShare*f.Room, f.straightReach(0)), fewestElements*f.Element
	if len(f.Front.Nodes()) > len(f.Corners) {
		least /= 2 // quadratic ones
	}
	if f.specimen.Rolled > 0 { // an inclined crack twists out of its plane
		reach = min(reach, radiusShare*f.specimen.Rolled)
	}
	arcs := make([]arc, len(f.Corners))
	for i, corner := range f.Corners {
		a := arc{at: f.at(corner.Node), ahead: vec(corner.Ahead), normal: f.normal}
		if f.curved {
			a.ahead, a.curvature = f.bendAt(i)
		}
		if reach >= least && !f.onFreeSurface(i) {
			a.reach = min(reach, max(bendShare/math.Abs(a.curvature), least))
			a.curvature = min(max(a.curvature, -bendShare/a.reach), bendShare/a.reach)
		}
		arcs[i] = a
	}
	return arcs
}

// bendAt is the normal of a curved front within the crack's plane, and its curvature, from the circle through three corners.
func (f *Probe) bendAt(i int) (ahead r3.Vec, curvature float64) {
	to := func(corner int) r3.Vec { return r3.Sub(f.at(f.Corners[corner].Node), f.at(f.Corners[i].Node)) }
	ahead, a := vec(f.Corners[i].Ahead), to(max(i-1, 1-i))
	if i == 0 || i == len(f.Corners)-1 { // the third is a mirror image
		return ahead, -2 * r3.Dot(a, ahead) / r3.Norm2(a)
	}
	b := to(i + 1)
	// Inverted in the corner, the circle is a line that is parallel to its tangent there.
	a, b = r3.Scale(1/r3.Norm2(a), a), r3.Scale(1/r3.Norm2(b), b)
	across := r3.Unit(r3.Cross(f.normal, r3.Sub(a, b)))
	ahead = r3.Scale(math.Copysign(1, r3.Dot(across, ahead)), across)
	return ahead, -2 * r3.Dot(a, ahead)
}

// weight is that of a virtual extension at a node: a hat along the front, times a ramp away from it.
func (a *arc) weight(corner int, p *place) float64 {
	const innerShare = 0.2
	if hat := 1 - math.Abs(float64(p.corner-corner)+p.share); hat > 0 && p.within(a.reach) {
		return hat * min((1-p.distance()/a.reach)/(1-innerShare), 1)
	}
	return 0
}

func (a *arc) weights(corner int, element mesh.Element, places []place) (w [mesh.MaxNodes]float64) {
	for k, node := range element.Nodes {
		w[k] = a.weight(corner, &places[node])
	}
	return w
}

// frame gives a point's place as ahead + i·height, the axes there (ahead, across the crack, along the front), and their curvature.
func (a *arc) frame(x r3.Vec) (z complex128, axes [3]r3.Vec, curvature float64) {
	offset := r3.Sub(x, a.at)
	height := r3.Dot(offset, a.normal)
	offset = r3.Sub(offset, r3.Scale(height, a.normal))
	outward := r3.Add(a.ahead, r3.Scale(a.curvature, offset))
	radii := math.Sqrt(r3.Norm2(outward)) // from the centre
	ahead := r3.Scale(1/radii, outward)
	distance := (2*r3.Dot(offset, a.ahead) + a.curvature*r3.Norm2(offset)) / (radii + 1)
	return complex(distance, height), [3]r3.Vec{ahead, a.normal, r3.Cross(ahead, a.normal)}, a.curvature / radii
}

// interact integrates over one element.
func (a *arc) interact(points []fem.Point, gradients [][3]r3.Vec, weights []float64, elastic fracture.Elastic) (sum float64) {
	for k := range points {
		point, g := &points[k], &gradients[k]
		z, axes, curvature := a.frame(vec(point.Position))
		var dq r3.Vec
		var q float64
		for n, weight := range weights {
			q, dq = q+point.Values[n]*weight, r3.Add(dq, r3.Scale(weight, vec(point.Slopes[n])))
		}
		var gradient [3][3]float64
		for j, along := range &axes {
			slope := r3.Vec{X: r3.Dot(g[0], along), Y: r3.Dot(g[1], along), Z: r3.Dot(g[2], along)}
			gradient[0][j], gradient[1][j], gradient[2][j] = r3.Dot(slope, axes[0]), r3.Dot(slope, axes[1]), r3.Dot(slope, axes[2])
		}
		flux, bent := lineForce(z, &gradient, elastic)
		sum += point.Volume * (flux.X*r3.Dot(dq, axes[0]) + flux.Y*r3.Dot(dq, axes[1]) + flux.Z*r3.Dot(dq, axes[2]) + q*curvature*bent)
	}
	return sum
}

// lineForceSlope is the slope, ahead, of the displacement in Flamant's field.
func lineForceSlope(z complex128, elastic fracture.Elastic) complex128 {
	x, y := real(z), imag(z)
	inverse := 1 / (x*x + y*y)
	phi := complex(-x*inverse/(4*math.Pi), y*inverse/(4*math.Pi)) // −1/(4πz)
	return (complex(elastic.Kappa(), 0)*phi + z*z*complex(inverse, 0)*cmplx.Conj(phi)) * complex(1/(2*elastic.Shear()), 0)
}

// lineForce is the flux of the interaction with Flamant's field in plane strain, at a place beside the front and in
// its axes, and the divergence of that flux under a unit curvature.
func lineForce(z complex128, gradient *[3][3]float64, elastic fracture.Elastic) (flux r3.Vec, bent float64) {
	x, y, shear := real(z), imag(z), elastic.Shear()
	inverse := 1 / (x*x + y*y)
	radial, slope := -x*inverse/math.Pi, lineForceSlope(z, elastic)
	t11, t12, t22, t33 := radial*x*x*inverse, radial*x*y*inverse, radial*y*y*inverse, elastic.Poisson*radial

	g := gradient
	swelling := elastic.Poisson / (1 - 2*elastic.Poisson) * (g[0][0] + g[1][1] + g[2][2])
	stress := func(i, j int) float64 {
		if i == j {
			return 2 * shear * (g[i][i] + swelling)
		}
		return shear * (g[i][j] + g[j][i])
	}
	work := t11*g[0][0] + t12*(g[0][1]+g[1][0]) + t22*g[1][1] + t33*g[2][2]
	pull := func(j int) float64 { return stress(0, j)*real(slope) + stress(1, j)*imag(slope) }
	flux = r3.Vec{X: pull(0) + t11*g[0][0] + t12*g[1][0] - work, Y: pull(1) + t12*g[0][0] + t22*g[1][0], Z: pull(2) + t33*g[2][0]}
	return flux, stress(2, 2)*real(slope) + (t11-t33)*g[0][0] + t12*g[1][0] + t33*g[2][2] - work
}
