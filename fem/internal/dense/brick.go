package dense

import "math"

// Brick is an 8-node hexahedron in single precision, with a lane for each of its eight points.
type Brick struct {
	Slopes [7][3][8]float32 // along x, y and z, of what each of the Moves does to the displacement
}

// BrickDomains are what the strains of its points are measured by.
type BrickDomains struct {
	Centres [6][8]float32 // strains xx, yy and zz, and √2 times xy, xz and yz
	Scales  [8]float32
}

// Moves are seven differences between the displacements of a brick's nodes.
type Moves [7][3]float32

// LargestDistortion is as for a [Quad].
func (b *Brick) LargestDistortion(moves *Moves, domains *BrickDomains) float32 {
	if inAVX2() {
		return brickDistortionVector(b, moves, domains)
	}
	return b.largestDistortionPlain(moves, domains)
}

func (b *Brick) largestDistortionPlain(moves *Moves, domains *BrickDomains) float32 {
	var largest uint32
	for p, scale := range domains.Scales {
		var x, y, z, xy, xz, yz float32
		for a := range moves {
			u, v, w := moves[a][0], moves[a][1], moves[a][2]
			dx, dy, dz := b.Slopes[a][0][p], b.Slopes[a][1][p], b.Slopes[a][2][p]
			x, y, z = x+dx*u, y+dy*v, z+dz*w
			xy, xz, yz = xy+(dy*u+dx*v), xz+(dz*u+dx*w), yz+(dz*v+dy*w)
		}
		const rootHalf = math.Sqrt2 / 2
		c := &domains.Centres
		x, y, z, xy, xz, yz = x-c[0][p], y-c[1][p], z-c[2][p], rootHalf*xy-c[3][p], rootHalf*xz-c[4][p], rootHalf*yz-c[5][p]
		largest = max(largest, math.Float32bits((((x-y)*(x-y)+(y-z)*(y-z)+(z-x)*(z-x))*(1.0/3)+xy*xy+xz*xz+yz*yz)*scale))
	}
	return math.Float32frombits(largest)
}
