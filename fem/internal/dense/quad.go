package dense

import "math"

// Quad is a 4-node quadrilateral in single precision, with a lane for each of its four points.
type Quad struct {
	X, Y    [3][4]float32 // the slopes of the nodes after the first, whose own is minus their sum
	Centres [4][4]float32 // strains xx, yy, zz and √2·xy
	Scales  [4]float32
	// Firsts are the places of the nodes' x displacements, which their y follow.
	Firsts      [4]int32
	Contraction float32 // the zz strain for a unit sum of xx and yy
}

// LargestDistortion is the greatest squared distance of a point's deviatoric strain from its centre, times its scale.
func (q *Quad) LargestDistortion(u []float64) float32 {
	_, _, _, _ = (*[2]float64)(u[q.Firsts[0]:]), (*[2]float64)(u[q.Firsts[1]:]), (*[2]float64)(u[q.Firsts[2]:]), (*[2]float64)(u[q.Firsts[3]:])
	if onAMD64 && active != PlainGo {
		return quadDistortionVector(q, &u[0])
	}
	return q.largestDistortionPlain(u)
}

func (q *Quad) largestDistortionPlain(u []float64) float32 {
	u0, u1, u2, u3 := (*[2]float64)(u[q.Firsts[0]:]), (*[2]float64)(u[q.Firsts[1]:]), (*[2]float64)(u[q.Firsts[2]:]), (*[2]float64)(u[q.Firsts[3]:])
	x1, x2, x3 := float32(u1[0]-u0[0]), float32(u2[0]-u0[0]), float32(u3[0]-u0[0])
	y1, y2, y3 := float32(u1[1]-u0[1]), float32(u2[1]-u0[1]), float32(u3[1]-u0[1])
	var largest uint32 // numbers that are not negative compare as their bits do, and NaN is above them all
	for p, scale := range q.Scales {
		xx, yy := q.X[0][p]*x1+q.X[1][p]*x2+q.X[2][p]*x3, q.Y[0][p]*y1+q.Y[1][p]*y2+q.Y[2][p]*y3
		xy := (q.Y[0][p]*x1+q.Y[1][p]*x2+q.Y[2][p]*x3+(q.X[0][p]*y1+q.X[1][p]*y2+q.X[2][p]*y3))*(math.Sqrt2/2) - q.Centres[3][p]
		x, y, z := xx-q.Centres[0][p], yy-q.Centres[1][p], q.Contraction*(xx+yy)-q.Centres[2][p]
		largest = max(largest, math.Float32bits((((x-y)*(x-y)+(y-z)*(y-z)+(z-x)*(z-x))*(1.0/3)+xy*xy)*scale))
	}
	return math.Float32frombits(largest)
}
