package front

import (
	"math"
	"math/cmplx"
	"slices"

	"github.com/tipfield/tipfield/fem"
	"github.com/tipfield/tipfield/internal/fracture"
	"github.com/tipfield/tipfield/mesh"
	"gonum.org/v1/gonum/floats"
)

// Disc is the surroundings of a tip in a plane mesh. Within it the crack is straight and
// its faces are free, and nothing else disturbs the material. Points are x + iy.
type Disc struct {
	Tip, Ahead complex128
	Radius     float64
	// Strains, unless they are nil, are those along x and y that each node has beside the strains of its displacement.
	Strains [][2]float64
}

// auxiliary is an elastic field by its potentials, φ′ = a·zⁿ and ψ′ = b·zⁿ, with n either −½ or −1.
type auxiliary struct {
	n    float64
	a, b complex128
}

// auxiliaries are the fields of a unit K_I and K_II in MPa√mm, and Flamant's of a unit force that pushes the tip along the crack.
var auxiliaries = func() (all [3]auxiliary) {
	for mode, k := range []complex128{1, -1i} {
		a := k / (2 * math.Sqrt2 * math.SqrtPi)
		all[mode] = auxiliary{-0.5, a, cmplx.Conj(a) - a/2}
	}
	all[2] = auxiliary{-1, -1 / (4 * math.Pi), 1 / (4 * math.Pi)}
	return all
}()

// Interact returns K_I, K_II and T of an elastic body with both faces meshed, by the interaction integral over the disc.
// It owes nothing to the fitters that it may judge.
func (d Disc) Interact(m *mesh.Mesh, displacements [][3]float64, elastic fracture.Elastic) (k fracture.K, t float64) {
	const innerShare = 0.2
	local := func(v [3]float64) complex128 { return complex(v[0], v[1]) * cmplx.Conj(d.Ahead) }
	tip := d.Tip * cmplx.Conj(d.Ahead)
	weights := make([]float64, len(m.Nodes))
	atTip, nearest := 0, math.Inf(1)
	for node, at := range m.Nodes {
		distance := cmplx.Abs(local(at) - tip)
		if weights[node] = min(max((1-distance/d.Radius)/(1-innerShare), 0), 1); distance < nearest {
			atTip, nearest = node, distance
		}
	}
	var integrals [len(auxiliaries)]float64
	var points []fem.Point
	for e, element := range m.Elements {
		level := weights[element.Nodes[0]]
		if d.Strains != nil {
			level = 0 // their slopes count wherever there is a weight
		}
		if !slices.ContainsFunc(element.Nodes, func(node int) bool { return weights[node] != level }) {
			continue
		}
		points = fem.GaussPoints(points, m, e)
		for p := range points {
			var byX, byY, dq complex128 // the slopes of the displacement, and the gradient of the weight
			for a, node := range element.Nodes {
				u, slope := local(displacements[node]), local(points[p].Slopes[a])
				byX, byY, dq = byX+u*complex(real(slope), 0), byY+u*complex(imag(slope), 0), dq+slope*complex(weights[node], 0)
			}
			added, slope := d.addedStrain(element, &points[p], weights)
			for i, field := range auxiliaries {
				integrals[i] += points[p].Volume * field.interaction(local(points[p].Position)-tip, byX, byY, dq, added, slope, elastic)
			}
		}
	}
	if d.Strains != nil { // Flamant's force does its work on the displacement alone
		added := d.Strains[atTip]
		integrals[2] += added[0]*real(d.Ahead)*real(d.Ahead) + added[1]*imag(d.Ahead)*imag(d.Ahead)
	}
	perK := elastic.Modulus() / 2 / fracture.RootMillimetres
	return fracture.K{I: perK * integrals[0], II: perK * integrals[1]}, elastic.Modulus() * integrals[2]
}

// strain has the components xx, yy and twice xy, in the tip's frame.
type strain [3]float64

// addedStrain returns the disc's Strains at a point, and their slope along the crack times the weight.
func (d Disc) addedStrain(element mesh.Element, p *fem.Point, weights []float64) (added, slope strain) {
	if d.Strains == nil {
		return added, slope
	}
	cos, sin, weight := real(d.Ahead), imag(d.Ahead), 0.0
	for a, node := range element.Nodes {
		x, y := d.Strains[node][0], d.Strains[node][1]
		turned := strain{x*cos*cos + y*sin*sin, x*sin*sin + y*cos*cos, 2 * (y - x) * sin * cos}
		floats.AddScaled(added[:], p.Values[a], turned[:])
		floats.AddScaled(slope[:], p.Slopes[a][0]*cos+p.Slopes[a][1]*sin, turned[:])
		weight += p.Values[a] * weights[node]
	}
	floats.Scale(weight, slope[:])
	return added, slope
}

// InWall is [Disc.Interact] for the mean through a tube's wall, with the disc as it lies on the outer surface.
// That mean is in plane strain once the swelling and thinning of the wall are added. K is the one that gives √(EJ).
func (d Disc) InWall(m *mesh.Membrane, elastic fracture.Elastic) (k fracture.K, t float64) {
	shrunk := func(z complex128) complex128 { return complex(m.Shrink*real(z), imag(z)) }
	d.Tip, d.Ahead, d.Radius = shrunk(d.Tip), cmplx.Rect(1, cmplx.Phase(shrunk(d.Ahead))), m.Shrink*d.Radius
	for node, thinning := range m.Thinning {
		d.Strains = append(d.Strains, [2]float64{m.Swelling[node] + elastic.Poisson*thinning, elastic.Poisson * thinning})
	}
	elastic.PlaneStrain = true
	k, t = d.Interact(m.Mesh, m.Displacements, elastic)
	return fracture.K{}.Plus(math.Sqrt(1-elastic.Poisson*elastic.Poisson), k), t
}

// interaction is the integrand at a place.
func (f auxiliary) interaction(z, byX, byY, dq complex128, added, slope strain, elastic fracture.Elastic) float64 {
	poisson, shear := elastic.PlanePoisson(), elastic.Shear()
	plate := elastic.Modulus() / (1 - poisson*poisson)
	exx, eyy, gxy := real(byX)+added[0], imag(byY)+added[1], real(byY)+imag(byX)+added[2]
	sxx, syy, sxy := plate*(exx+poisson*eyy), plate*(eyy+poisson*exx), shear*gxy

	// The field's stresses t, and the slope v of its displacement along the crack.
	power := 1 / z
	if f.n != -1 {
		power = 1 / cmplx.Sqrt(z)
	}
	phi := f.a * power
	deviator := cmplx.Conj(z)*complex(f.n, 0)*phi/z + f.b*power
	txx, tyy, txy := 2*real(phi)-real(deviator), 2*real(phi)+real(deviator), imag(deviator)
	v := (complex(elastic.Kappa(), 0)*phi - cmplx.Conj(phi+deviator)) / complex(2*shear, 0)

	work := txx*exx + tyy*eyy + txy*gxy
	return real(dq)*(sxx*real(v)+sxy*imag(v)+txx*real(byX)+txy*imag(byX)-work) + imag(dq)*(sxy*real(v)+syy*imag(v)+txy*real(byX)+tyy*imag(byX)) -
		(txx*slope[0] + tyy*slope[1] + txy*slope[2])
}
