package element

import (
	"math"

	"gonum.org/v1/gonum/floats"

	"github.com/tipfield/tipfield/fem/internal/dense"
	"github.com/tipfield/tipfield/materials"
	"github.com/tipfield/tipfield/mesh"
)

// Deformation is an element's finite deformation at its points.
type Deformation struct {
	// Gradients are those of the displacement, by the undeformed coordinates.
	Gradients [MaxPoints]Matrix
	plane     [MaxPoints]planeStretch
	solid     [MaxPoints]stretch
}

// Gradients writes the gradient of the displacement at each point into dst.
func (g *Geometry) Gradients(dst []Matrix, displacements [][3]float64) {
	displacements = displacements[:g.Rule.nodes]
	if g.Rule.plane {
		var d [3][dense.Rows]float64
		for first := 0; first < len(g.Volumes); first += planePoints {
			dense.ApplyToVectors(&d, g.panel(first, 0), displacements)
			for p := range min(planePoints, len(g.Volumes)-first) {
				m := &dst[first+p]
				m[0][0], m[0][1], m[0][2], m[1][0], m[1][1], m[1][2] = d[0][p], d[0][planePoints+p], 0, d[1][p], d[1][planePoints+p], 0
				m[2][0], m[2][1], m[2][2] = 0, 0, 0
			}
		}
		return
	}
	var d [3][3][dense.Rows]float64
	for first := 0; first < len(g.Volumes); first += dense.Rows {
		dense.ApplyThree(&d, g.panel(first, 0), displacements)
		for p := range min(dense.Rows, len(g.Volumes)-first) {
			for i := range 3 {
				dst[first+p][i] = [3]float64{d[0][i][p], d[1][i][p], d[2][i][p]}
			}
		}
	}
}

// LargestGradient is the greatest norm of the displacement's gradient at any point.
func (g *Geometry) LargestGradient(displacements [][3]float64) float64 {
	if !g.Rule.plane {
		var gradients [MaxPoints]Matrix
		g.Gradients(gradients[:], displacements)
		return g.Distance(gradients[:], nil)
	}
	var d [3][dense.Rows]float64
	x, y, largest := &d[0], &d[1], 0.0
	for first := 0; first < len(g.Volumes); first += planePoints {
		dense.ApplyToVectors(&d, g.slopes[2*first*g.Rule.nodes:], displacements[:g.Rule.nodes])
		for p := range planePoints {
			if sum := x[p]*x[p] + y[p]*y[p] + x[planePoints+p]*x[planePoints+p] + y[planePoints+p]*y[planePoints+p]; sum > largest {
				largest = sum
			}
		}
	}
	return math.Sqrt(largest)
}

// Distance is the greatest norm, at any point, of the difference between two sets of gradients.
// The second may be nil, for the undeformed element.
func (g *Geometry) Distance(gradients, others []Matrix) float64 {
	var rest Matrix
	largest := 0.0
	for p := range g.Volumes {
		a, b := &gradients[p], &rest
		if others != nil {
			b = &others[p]
		}
		xx, xy, yx, yy := a[0][0]-b[0][0], a[0][1]-b[0][1], a[1][0]-b[1][0], a[1][1]-b[1][1]
		sum := xx*xx + xy*xy + yx*yx + yy*yy
		if !g.Rule.plane {
			xz, yz, zx, zy, zz := a[0][2]-b[0][2], a[1][2]-b[1][2], a[2][0]-b[2][0], a[2][1]-b[2][1], a[2][2]-b[2][2]
			sum += xz*xz + yz*yz + zx*zx + zy*zy + zz*zz
		}
		largest = max(largest, sum)
	}
	return math.Sqrt(largest)
}

// Logarithms is Distortions at finite strain, for a deformation whose Gradients are set.
// It reports false if the element has been turned inside out.
func (g *Geometry) Logarithms(dst []materials.Tensor, d *Deformation) (sound bool) {
	sound = true
	for p := range g.Volumes {
		if g.Rule.plane && !g.Rule.green {
			d.plane[p].set(&d.Gradients[p])
			d.plane[p].strain(&dst[p])
			sound = sound && d.plane[p].area > 0
		} else {
			d.solid[p].set(&d.Gradients[p], g.Rule)
			d.solid[p].strain(&dst[p])
			sound = sound && d.Gradients[p].volumeRatio() > 0
		}
	}
	return sound
}

// FiniteForces is InternalForces for stresses that do work on the Logarithms of a deformation.
func (g *Geometry) FiniteForces(dst *Forces, d *Deformation, stresses []materials.Tensor) {
	g.Complete(stresses)
	var nominal Matrix
	nodes := g.Rule.nodes
	if g.Rule.plane {
		clear(dst[0][:nodes])
		clear(dst[1][:nodes])
		for first := 0; first < len(g.Volumes); first += planePoints {
			var x, y [dense.Rows]float64
			for p, volume := range g.Volumes[first:min(first+planePoints, len(g.Volumes))] {
				if g.Rule.green {
					d.solid[first+p].nominal(&nominal, &stresses[first+p])
				} else {
					d.plane[first+p].nominal(&nominal, &d.Gradients[first+p], &stresses[first+p])
				}
				x[p], x[planePoints+p], y[p], y[planePoints+p] = -volume*nominal[0][0], -volume*nominal[0][1], -volume*nominal[1][0], -volume*nominal[1][1]
			}
			dense.SubtractTransposed(dst[0][:nodes], g.panel(first, 0), x[:])
			dense.SubtractTransposed(dst[1][:nodes], g.panel(first, 0), y[:])
		}
		return
	}
	*dst = Forces{}
	for first := 0; first < len(g.Volumes); first += dense.Rows {
		var weighted [9][dense.Rows]float64
		for p, volume := range g.Volumes[first:min(first+dense.Rows, len(g.Volumes))] {
			d.solid[first+p].nominal(&nominal, &stresses[first+p])
			for i := range weighted {
				weighted[i][p] = -volume * nominal[i/3][i%3]
			}
		}
		for i := range weighted {
			dense.SubtractTransposed(dst[i/3][:nodes], g.panel(first, i%3), weighted[i][:])
		}
	}
}

// FiniteStiffness is Stiffness at the given displacement gradients. With stresses it is the
// derivative of FiniteForces; with nil it leaves out their part, and so stays definite.
// Under B-bar along three axes, a modulus must not couple the volume to the shape.
func (g *Geometry) FiniteStiffness(dst []float64, rows int, terms []Term, moduli []*Modulus, gradients []Matrix, stresses []materials.Tensor) {
	r := g.Rule
	var pulled [MaxPoints]*Modulus
	work, _ := finiteScratch.Get().(*finiteWork)
	defer finiteScratch.Put(work)
	clear(work.initial[:r.nodes])
	work.swelling, work.coupling, work.bulk = Forces{}, Forces{}, 0
	g.integrate(dst, rows, pulled[:], func(operator []float64, stride int) {
		clear(operator)
		for p := range g.Volumes {
			work.set(&gradients[p], r)
			work.vary(g, p, operator[p*r.Components()*dense.Rows:], stride, terms)
			slopes := work.slopes()
			pulled[p] = &work.moduli[p]
			work.pullBack(g, p, moduli[p], &slopes)
			if stresses != nil {
				work.addStress(g, p, &slopes, &stresses[p])
			}
		}
	})
	perVolume := 1 / g.Volume()
	for _, a := range terms {
		row := dst[dense.Packed(int(a.Row)/dense.Rows)+int(a.Row)%dense.Rows:]
		mean, initial := perVolume*work.swelling[a.Axis][a.Node], &work.initial[a.Node]
		pressure := perVolume * (work.bulk*mean + work.coupling[a.Axis][a.Node])
		for _, b := range terms {
			if b.Row/dense.Rows > a.Row/dense.Rows {
				continue
			}
			value := pressure*work.swelling[b.Axis][b.Node] + mean*work.coupling[b.Axis][b.Node]
			if a.Axis == b.Axis {
				value += initial[b.Node]
			}
			row[b.Row*dense.Rows] += a.Weight * b.Weight * value
		}
	}
}

// finiteWork is the scratch space of FiniteStiffness, which works on each point's principal axes.
type finiteWork struct {
	stretch
	along    [mesh.MaxNodes][3]float64 // the slopes of the shape functions along those axes
	moduli   [MaxPoints]Modulus        // for Green's strain
	swelling Forces                    // the derivative of ∫ ln det F
	coupling Forces                    // the forces that a unit of mean swelling causes through the points' shapes
	bulk     float64                   // ∫ of the modulus against that swelling
	initial  [mesh.MaxNodes][mesh.MaxNodes]float64
}

// vary writes the change of Green's strain at a point that each unknown causes, times the root of its volume.
func (w *finiteWork) vary(g *Geometry, point int, block []float64, stride int, terms []Term) {
	r, volume := g.Rule, g.Volumes[point]
	for a := range r.nodes {
		slope := g.Slope(point, a)
		w.along[a] = [3]float64{dot(&slope, &w.axes[0]), dot(&slope, &w.axes[1]), dot(&slope, &w.axes[2])}
	}
	n, root := &w.images, math.Sqrt(volume)
	for _, term := range terms {
		row := block[uint(term.Row)/dense.Rows*uint(stride)+uint(term.Row)%dense.Rows:]
		s, scale := &w.along[term.Node], term.Weight*root
		x, y, z := scale*n[0][term.Axis], scale*n[1][term.Axis], scale*n[2][term.Axis]
		row[0] += x * s[0]
		row[dense.Rows] += y * s[1]
		row[3*dense.Rows] += rootHalf * (x*s[1] + y*s[0])
		if !r.plane {
			row[2*dense.Rows] += z * s[2]
			row[4*dense.Rows] += rootHalf * (x*s[2] + z*s[0])
			row[5*dense.Rows] += rootHalf * (y*s[2] + z*s[1])
		}
	}
	if r.evenAxes == 0 {
		return
	}
	for axis := range r.axes() {
		inverse := [3]float64{n[0][axis] / w.values[0], n[1][axis] / w.values[1], n[2][axis] / w.values[2]}
		for a := range r.nodes {
			w.swelling[axis][a] += volume * dot(&inverse, &w.along[a])
		}
	}
}

// entries gives the row and the column of each component in Mandel form.
var entries = [6][2]int{{0, 0}, {1, 1}, {2, 2}, {0, 1}, {0, 2}, {1, 2}}

// pullBack makes a point's modulus for the logarithmic strain one for Green's strain on the principal axes.
// Under B-bar that leaves out the change of volume, which goes into the element's sums.
func (w *finiteWork) pullBack(g *Geometry, point int, modulus *Modulus, slopes *Matrix) {
	dst, components := &w.moduli[point], g.Rule.Components()
	even, across := g.Rule.evenShares()
	var strains [6]materials.Tensor // for a unit of each component of Green's
	for c, entry := range entries[:components] {
		a, b, scale := &w.axes[entry[0]], &w.axes[entry[1]], slopes[entry[0]][entry[1]]
		if entry[0] != entry[1] {
			scale *= math.Sqrt2
		}
		shear := scale * rootHalf
		strains[c] = materials.Tensor{scale * a[0] * b[0], scale * a[1] * b[1], scale * a[2] * b[2],
			shear * (a[0]*b[1] + a[1]*b[0]), shear * (a[0]*b[2] + a[2]*b[0]), shear * (a[1]*b[2] + a[2]*b[1])}
		e := &strains[c]
		trace := e[0] + e[1] + e[2]
		e[0], e[1], e[2] = e[0]-even*trace, e[1]-even*trace, e[2]-across*trace
	}
	var stress materials.Tensor
	if even > 0 {
		modulus.Apply(&stress, &materials.Tensor{even, even, across}, components)
		if w.bulk += g.Volumes[point] * (even*(stress[0]+stress[1]) + across*stress[2]); g.Rule.EvensArea() {
			w.couple(g, point, &strains, &stress)
		}
	}
	for j := range components {
		modulus.Apply(&stress, &strains[j], components)
		for i := range j + 1 {
			e := &strains[i]
			value := e[0]*stress[0] + e[1]*stress[1] + e[2]*stress[2] + e[3]*stress[3] + e[4]*stress[4] + e[5]*stress[5]
			dst[j*dense.Rows+i], dst[i*dense.Rows+j] = value, value
		}
	}
}

// couple adds the work of a stress on a quadrilateral's strains, which are those for a unit of each component of Green's.
func (w *finiteWork) couple(g *Geometry, point int, strains *[6]materials.Tensor, stress *materials.Tensor) {
	work := func(c int) float64 { return g.Volumes[point] * floats.Dot(strains[c][:], stress[:]) }
	xx, yy, xy := work(0), work(1), rootHalf*work(3)
	for a, s := range w.along[:g.Rule.nodes] {
		for axis := range 2 {
			w.coupling[axis][a] += w.images[0][axis]*(xx*s[0]+xy*s[1]) + w.images[1][axis]*(xy*s[0]+yy*s[1])
		}
	}
}

// addStress adds the work of a point's stress on the second variation of the logarithmic strain.
func (w *finiteWork) addStress(g *Geometry, point int, slopes *Matrix, stress *materials.Tensor) {
	principal, modulus, axes := w.principal(stress), &w.moduli[point], g.Rule.axes()
	weight := Matrix{{1, rootHalf, rootHalf}, {rootHalf, 1, rootHalf}, {rootHalf, rootHalf, 1}}
	var second Matrix
	for i := range axes {
		for j := range axes {
			second[i][j] = g.Volumes[point] * slopes[i][j] * principal[i][j]
			for k := 0; k < axes && !w.green; k++ {
				curvature := logCurvature(w.values[i], w.values[k], w.values[j])
				modulus[component[i][k]*dense.Rows+component[k][j]] += 4 * curvature * principal[i][j] * weight[i][k] * weight[k][j]
			}
		}
	}
	for a := range g.Rule.nodes {
		image := [3]float64{dot(&second[0], &w.along[a]), dot(&second[1], &w.along[a]), dot(&second[2], &w.along[a])}
		for b := range g.Rule.nodes {
			w.initial[a][b] += dot(&image, &w.along[b])
		}
	}
}
