//go:build avo

package main

import (
	"math"

	"github.com/mmcloughlin/avo/build"
	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

// The places of a Quad's fields, in vectors of four lanes.
const quadX, quadY, quadCentres, quadScales, quadFirsts, quadContraction = 0, 3, 6, 10, 11, 12

func quadDistortion() {
	build.TEXT("quadDistortionVector", build.NOSPLIT, "func(q *byte, u *float64) float32")
	q, u := argument("q"), argument("u")
	field := func(vector int) operand.Mem { return operand.Mem{Base: q, Disp: 16 * vector} }
	moved := func(node int) reg.VecVirtual {
		first, pair := build.GP64(), build.XMM()
		build.MOVLQSX(field(quadFirsts).Offset(4*node), first)
		build.VMOVUPD(operand.Mem{Base: u, Index: first, Scale: word}, pair)
		return pair
	}
	origin, x, y, xy, yx := moved(0), build.XMM(), build.XMM(), build.XMM(), build.XMM()
	for a := range 3 {
		alongX, alongY, add := moved(a+1), build.XMM(), build.VFMADD231PS
		build.VSUBPD(origin, alongX, alongX)
		build.VCVTPD2PSX(alongX, alongX)
		build.VPERMILPS(operand.U8(0x55), alongX, alongY)
		build.VPERMILPS(operand.U8(0), alongX, alongX)
		if a == 0 {
			add = build.VMULPS
		}
		add(field(quadX+a), alongX, x)
		add(field(quadY+a), alongY, y)
		add(field(quadY+a), alongX, xy)
		add(field(quadX+a), alongY, yx)
	}
	z, contraction := build.XMM(), build.XMM()
	build.VBROADCASTSS(field(quadContraction), contraction)
	build.VADDPS(x, y, z)
	build.VMULPS(contraction, z, z)
	build.VADDPS(yx, xy, xy)
	returnLargest(distortion(build.XMM, []reg.VecVirtual{x, y, z, xy}, field(quadCentres), field(quadScales), 16))
}

// The places of a Brick's fields, in vectors of eight lanes.
const brickCentres, brickScales = 21, 27

func brickDistortion() {
	build.TEXT("brickDistortionVector", build.NOSPLIT, "func(b, moves *byte) float32")
	b, moves := argument("b"), argument("moves")
	field := func(vector int) operand.Mem { return operand.Mem{Base: b, Disp: 32 * vector} }
	var gradient [3][3]reg.VecVirtual
	for a := range 7 {
		slopes := [3]reg.VecVirtual{build.YMM(), build.YMM(), build.YMM()}
		for j, slope := range slopes {
			build.VMOVUPS(field(3*a+j), slope)
		}
		for i := range 3 {
			move := build.YMM()
			build.VBROADCASTSS(operand.Mem{Base: moves, Disp: 4 * (3*a + i)}, move)
			for j, slope := range slopes {
				add := build.VFMADD231PS
				if a == 0 {
					gradient[i][j], add = build.YMM(), build.VMULPS
				}
				add(slope, move, gradient[i][j])
			}
		}
	}
	strains := []reg.VecVirtual{gradient[0][0], gradient[1][1], gradient[2][2]}
	for _, ij := range [][2]int{{0, 1}, {0, 2}, {1, 2}} {
		shear := gradient[ij[0]][ij[1]]
		build.VADDPS(gradient[ij[1]][ij[0]], shear, shear)
		strains = append(strains, shear)
	}
	all, half := distortion(build.YMM, strains, field(brickCentres), field(brickScales), 32), build.XMM()
	build.VEXTRACTI128(operand.U8(1), all, half)
	build.VPMAXUD(all.AsX(), half, half)
	build.VZEROUPPER()
	returnLargest(half)
}

// distortion takes the three normal strains and then the engineering shears, in vectors of some bytes.
func distortion(register func() reg.VecVirtual, strains []reg.VecVirtual, centres, scales operand.Mem, bytes int) reg.VecVirtual {
	constant := func(value float32) reg.VecVirtual {
		bits, all := build.GP32(), register()
		build.MOVL(operand.U32(math.Float32bits(value)), bits)
		build.VMOVD(bits, all.AsX())
		build.VBROADCASTSS(all.AsX(), all)
		return all
	}
	rootHalf, sum := constant(math.Sqrt2/2), register()
	for i, strain := range strains {
		if i >= 3 {
			build.VMULPS(rootHalf, strain, strain)
		}
		build.VSUBPS(centres.Offset(i*bytes), strain, strain)
	}
	build.VXORPS(sum, sum, sum)
	for i := range 3 {
		difference := register()
		build.VSUBPS(strains[i], strains[(i+1)%3], difference)
		build.VFMADD231PS(difference, difference, sum)
	}
	build.VMULPS(constant(1.0/3), sum, sum)
	for _, shear := range strains[3:] {
		build.VFMADD231PS(shear, shear, sum)
	}
	build.VMULPS(scales, sum, sum)
	return sum
}

// returnLargest compares four lanes as integers, so that a NaN wins.
func returnLargest(lanes reg.VecVirtual) {
	for _, swap := range []operand.U8{0x4e, 0xb1} {
		other := build.XMM()
		build.VPERMILPS(swap, lanes, other)
		build.VPMAXUD(other, lanes, lanes)
	}
	build.Store(lanes, build.ReturnIndex(0))
	build.RET()
}
