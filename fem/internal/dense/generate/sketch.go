//go:build avo

package main

import (
	"fmt"
	"math"

	"github.com/mmcloughlin/avo/build"
	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"

	"github.com/tipfield/tipfield/fem/internal/dense"
)

// The places of a Quad's fields, in vectors of four lanes.
const quadX, quadY, quadFirsts, quadContraction = 0, 3, 6, 7

// quadGradient gives the derivatives of the x displacement by x and y, and then those of the y displacement.
func quadGradient(q reg.Register) (gradient [4]reg.VecVirtual) {
	u := argument("u")
	field := func(vector int) operand.Mem { return operand.Mem{Base: q, Disp: 16 * vector} }
	moved := func(node int) reg.VecVirtual {
		first, pair := build.GP64(), build.XMM()
		build.MOVLQSX(field(quadFirsts).Offset(4*node), first)
		build.VMOVUPD(operand.Mem{Base: u, Index: first, Scale: word}, pair)
		return pair
	}
	origin := moved(0)
	for a := range 3 {
		along := [2]reg.VecVirtual{moved(a + 1), build.XMM()}
		build.VSUBPD(origin, along[0], along[0])
		build.VCVTPD2PSX(along[0], along[0])
		build.VPERMILPS(operand.U8(0x55), along[0], along[1])
		build.VPERMILPS(operand.U8(0), along[0], along[0])
		for i := range gradient {
			add := build.VFMADD231PS
			if a == 0 {
				gradient[i], add = build.XMM(), build.VMULPS
			}
			add(field([2]int{quadX, quadY}[i%2]+a), along[i/2], gradient[i])
		}
	}
	return gradient
}

// quadDistortion completes the strains xx, yy and the engineering shear, and measures them.
func quadDistortion(q reg.Register, xx, yy, xy reg.VecVirtual) reg.VecVirtual {
	contraction := build.XMM()
	build.VBROADCASTSS(operand.Mem{Base: q, Disp: 16 * quadContraction}, contraction)
	return distortion(build.XMM, 16, []reg.VecVirtual{xx, yy, single(build.VMULPS, contraction, single(build.VADDPS, xx, yy)), xy})
}

func smallQuad() {
	build.TEXT("quadDistortionVector", build.NOSPLIT, "func(q *byte, u *float64, domains *byte) float32")
	q := argument("q")
	h := quadGradient(q)
	storeLargest(0, quadDistortion(q, h[0], h[3], single(build.VADDPS, h[1], h[2])))
	build.RET()
}

func finiteQuad() {
	build.TEXT("quadDriftVector", build.NOSPLIT, "func(q *byte, u *float64, domains, anchor *byte) (distortion, drift float32)")
	q, anchor := argument("q"), argument("anchor")
	h := quadGradient(q)
	squares := func(of [4]reg.VecVirtual) reg.VecVirtual {
		return single(build.VADDPS, products(of[0], of[0], of[1], of[1]), products(of[2], of[2], of[3], of[3]))
	}
	build.TESTQ(anchor, anchor)
	build.JNE(operand.LabelRef("anchored"))
	storeLargest(1, squares(h))
	storeLargest(0, quadDistortion(q, h[0], h[3], single(build.VADDPS, h[1], h[2])))
	build.RET()

	build.Label("anchored")
	var drift [4]reg.VecVirtual
	for i := range drift {
		drift[i] = single(build.VSUBPS, h[i], operand.Mem{Base: anchor, Disp: 16 * i})
	}
	storeLargest(1, squares(drift))
	add, mul := func(a, b reg.VecVirtual) reg.VecVirtual { return single(build.VADDPS, a, b) }, func(a, b reg.VecVirtual) reg.VecVirtual { return single(build.VMULPS, a, b) }
	half, one := constant(build.XMM, 0.5), constant(build.XMM, 1)
	xx, yy := add(h[0], mul(half, products(h[0], h[0], h[2], h[2]))), add(h[3], mul(half, products(h[1], h[1], h[3], h[3])))
	inverse := single(build.VDIVPS, one, add(one, add(xx, yy)))
	difference, shear := mul(inverse, single(build.VSUBPS, xx, yy)), mul(inverse, add(add(h[1], h[2]), products(h[0], h[1], h[2], h[3])))
	swelling := add(add(h[0], h[3]), single(build.VSUBPS, mul(h[0], h[3]), mul(h[1], h[2])))
	ratio := single(build.VDIVPS, swelling, add(swelling, add(one, one)))
	ofShape, ofArea := products(difference, difference, shear, shear), mul(ratio, ratio)
	beyond := single(build.VMAXPS, ofShape, ofArea)
	const notLess = 5
	build.VCMPPS(operand.U8(notLess), constant(build.XMM, dense.SeriesLimit), beyond, beyond) // all ones, which is a NaN
	slope, mean := atanhOver(ofShape), mul(ratio, atanhOver(ofArea))
	difference = mul(mul(half, slope), difference)
	storeLargest(0, single(build.VORPS, beyond, quadDistortion(q, add(mean, difference), single(build.VSUBPS, mean, difference), mul(slope, shear))))
	build.RET()
}

// atanhOver sums atanh(x)/x from the square of x.
func atanhOver(square reg.VecVirtual) reg.VecVirtual {
	sum := constant(build.XMM, 1.0/(2*dense.SeriesTerms-1))
	for n := dense.SeriesTerms - 2; n >= 0; n-- {
		build.VFMADD213PS(constant(build.XMM, 1/float32(2*n+1)), square, sum)
	}
	return sum
}

// single applies an operation to four lanes, and gives a new register.
func single(operation func(...operand.Op), a reg.VecVirtual, b operand.Op) reg.VecVirtual {
	result := build.XMM()
	operation(b, a, result)
	return result
}

// products is a·b + c·d.
func products(a, b, c, d reg.VecVirtual) reg.VecVirtual {
	sum := single(build.VMULPS, a, b)
	build.VFMADD231PS(c, d, sum)
	return sum
}

var constants = map[float32]operand.Mem{}

func constant(register func() reg.VecVirtual, value float32) reg.VecVirtual {
	if _, known := constants[value]; !known {
		constants[value] = build.ConstData(fmt.Sprint("constant", len(constants)), operand.F32(value))
	}
	all := register()
	build.VBROADCASTSS(constants[value], all)
	return all
}

func brickDistortion() {
	build.TEXT("brickDistortionVector", build.NOSPLIT, "func(b, moves, domains *byte) float32")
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
	all, half := distortion(build.YMM, 32, strains), build.XMM()
	build.VEXTRACTI128(operand.U8(1), all, half)
	build.VPMAXUD(all.AsX(), half, half)
	build.VZEROUPPER()
	storeLargest(0, half)
	build.RET()
}

// distortion takes the three normal strains and then the engineering shears, in vectors of some bytes.
func distortion(register func() reg.VecVirtual, bytes int, strains []reg.VecVirtual) reg.VecVirtual {
	centres := operand.Mem{Base: argument("domains")}
	rootHalf, sum, scales := constant(register, math.Sqrt2/2), register(), centres.Offset(len(strains)*bytes)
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
	build.VMULPS(constant(register, 1.0/3), sum, sum)
	for _, shear := range strains[3:] {
		build.VFMADD231PS(shear, shear, sum)
	}
	build.VMULPS(scales, sum, sum)
	return sum
}

// storeLargest sets a result. It compares four lanes as integers, so that a NaN wins.
func storeLargest(result int, lanes reg.VecVirtual) {
	for _, swap := range []operand.U8{0x4e, 0xb1} {
		other := build.XMM()
		build.VPERMILPS(swap, lanes, other)
		build.VPMAXUD(other, lanes, lanes)
	}
	build.Store(lanes, build.ReturnIndex(result))
}
