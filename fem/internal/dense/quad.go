package dense

import "math"

// Quad is a 4-node quadrilateral in single precision, with a lane for each of its four points.
type Quad struct {
	X, Y [3][4]float32 // the slopes of the nodes after the first, whose own is minus their sum
	// Firsts are the places of the nodes' x displacements, which their y follow.
	Firsts      [4]int32
	Contraction float32 // the zz strain for a unit sum of xx and yy
}

// QuadDomains are what the strains of its points are measured by.
type QuadDomains struct {
	Centres [4][4]float32 // strains xx, yy, zz and √2·xy
	Scales  [4]float32
}

// Gradients are the derivatives of the x displacement by x and y at its points, and then those of the y displacement.
type Gradients [4][4]float32

// The logarithm is 2·atanh(x), whose series is good to single precision with these terms while x² is below the
// limit. That holds until the principal strains differ by 0.42, or add up to 0.85.
const (
	SeriesTerms = 8
	SeriesLimit = 0.16
)

// LargestDistortion is the greatest squared distance of a point's deviatoric strain from its centre, times its scale.
func (q *Quad) LargestDistortion(u []float64, domains *QuadDomains) float32 {
	if q.inVectors(u) {
		return quadDistortionVector(q, &u[0], domains)
	}
	distortion, _ := q.largestDriftPlain(u, domains, nil)
	return distortion
}

// LargestDrift also gives the greatest squared distance of a point's gradient from an anchor. Unless that is
// nil, which stands for zero, the strains are logarithmic, and the distortion is NaN beyond their series.
func (q *Quad) LargestDrift(u []float64, domains *QuadDomains, anchor *Gradients) (distortion, drift float32) {
	if q.inVectors(u) {
		return quadDriftVector(q, &u[0], domains, anchor)
	}
	return q.largestDriftPlain(u, domains, anchor)
}

// inVectors checks the bounds, as a kernel does not.
func (q *Quad) inVectors(u []float64) bool {
	_ = u[max(uint32(q.Firsts[0]), uint32(q.Firsts[1]), uint32(q.Firsts[2]), uint32(q.Firsts[3]))+1]
	return inAVX2()
}

func (q *Quad) largestDriftPlain(u []float64, domains *QuadDomains, anchor *Gradients) (distortion, drift float32) {
	u0, u1, u2, u3 := (*[2]float64)(u[q.Firsts[0]:]), (*[2]float64)(u[q.Firsts[1]:]), (*[2]float64)(u[q.Firsts[2]:]), (*[2]float64)(u[q.Firsts[3]:])
	x1, x2, x3 := float32(u1[0]-u0[0]), float32(u2[0]-u0[0]), float32(u3[0]-u0[0])
	y1, y2, y3 := float32(u1[1]-u0[1]), float32(u2[1]-u0[1]), float32(u3[1]-u0[1])
	var largest, farthest uint32 // numbers that are not negative compare as their bits do, and NaN is above them all
	for p, scale := range domains.Scales {
		a, b := q.X[0][p]*x1+q.X[1][p]*x2+q.X[2][p]*x3, q.Y[0][p]*x1+q.Y[1][p]*x2+q.Y[2][p]*x3
		c, d := q.X[0][p]*y1+q.X[1][p]*y2+q.X[2][p]*y3, q.Y[0][p]*y1+q.Y[1][p]*y2+q.Y[2][p]*y3
		xx, yy, xy := a, d, b+c
		if anchor != nil {
			xx, yy, xy = logarithm(a, b, c, d)
			a, b, c, d = a-anchor[0][p], b-anchor[1][p], c-anchor[2][p], d-anchor[3][p]
		}
		centres := &domains.Centres
		x, y, z, shear := xx-centres[0][p], yy-centres[1][p], q.Contraction*(xx+yy)-centres[2][p], xy*(math.Sqrt2/2)-centres[3][p]
		largest = max(largest, math.Float32bits((((x-y)*(x-y)+(y-z)*(y-z)+(z-x)*(z-x))*(1.0/3)+shear*shear)*scale))
		farthest = max(farthest, math.Float32bits(a*a+b*b+c*c+d*d))
	}
	return math.Float32frombits(largest), math.Float32frombits(farthest)
}

// logarithm gives ½·ln(FᵀF) for a displacement gradient, with the engineering shear.
func logarithm(a, b, c, d float32) (xx, yy, xy float32) {
	xx, yy = a+(a*a+c*c)/2, d+(b*b+d*d)/2
	inverse, swelling := 1/(1+xx+yy), a+d+(a*d-b*c)
	difference, shear, ratio := inverse*(xx-yy), inverse*(b+c+a*b+c*d), swelling/(2+swelling)
	slope, mean := atanhOver(difference*difference+shear*shear), ratio*atanhOver(ratio*ratio)
	return mean + slope*difference/2, mean - slope*difference/2, slope * shear
}

func atanhOver(square float32) (sum float32) {
	if !(square < SeriesLimit) {
		return float32(math.NaN())
	}
	for _, coefficient := range &[SeriesTerms]float32{1.0 / 15, 1.0 / 13, 1.0 / 11, 1.0 / 9, 1.0 / 7, 1.0 / 5, 1.0 / 3, 1} {
		sum = sum*square + coefficient
	}
	return sum
}
