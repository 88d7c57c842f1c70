//go:build avo

package main

import (
	"fmt"

	"github.com/mmcloughlin/avo/build"
	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

const (
	rows = 8 // of a panel
	word = 8 // bytes
)

// width is a vector instruction set.
type width struct {
	name     string
	lanes    int
	register func() reg.VecVirtual
	zero     func(operand.Op)
}

func main() {
	avx2 := width{"Vector", 4, build.YMM, func(r operand.Op) { build.VXORPD(r, r, r) }}
	// VXORPD on 512 bits would need AVX-512DQ; this needs only the foundation.
	avx512 := width{"AVX512", 8, build.ZMM, func(r operand.Op) { build.VPXORQ(r, r, r) }}
	for _, w := range []width{avx2, avx512} {
		product(w, "setProduct", rows, false)
		product(w, "subtractProduct", rows, true)
	}
	subtractThreeProducts(avx512)
	applyThree(avx512)
	product(avx2, "applyToVectors", 3, false)
	subtractApplied()
	subtractTransposed()
	substituteBack()
	scatter()
	prefetch()
	smallQuad()
	finiteQuad()
	brickDistortion()
	build.Generate()
}

func argument(name string) reg.Register { return build.Load(build.Param(name), build.GP64()) }

func at(base reg.Register, index int) operand.Mem {
	return operand.Mem{Base: base, Disp: index * word}
}

func advance(pointer reg.Register, words int) { build.ADDQ(operand.U32(words*word), pointer) }

func retreat(pointer reg.Register, words int) { build.SUBQ(operand.U32(words*word), pointer) }

// countDown closes a loop that runs while the count, less step, stays positive.
func countDown(count reg.Register, step uint8, label string) {
	build.SUBQ(operand.U8(step), count)
	build.JG(operand.LabelRef(label))
}

func leave() {
	build.VZEROUPPER()
	build.RET()
}

// product forms a·bᵀ, where b has the given number of rows. Eight running sums
// cover the latency of two fused multiply-add units. Later columns go first,
// which lets the result overwrite a when b is lower triangular.
func product(w width, name string, columns int, subtract bool) {
	build.TEXT(name+w.name, build.NOSPLIT, "func(c, a, b *float64, k int)")
	c := argument("c")
	for last := columns; last > 0; last -= w.lanes {
		first := max(last-w.lanes, 0)
		a, b, count := argument("a"), argument("b"), argument("k")
		parts := rows / w.lanes
		sums := make([]reg.VecVirtual, (last-first)*parts)
		for i := range sums {
			sums[i] = w.register()
			w.zero(sums[i])
		}
		if subtract {
			for j := first; j < last; j++ {
				build.PREFETCHT0(at(c, j*rows))
			}
		}
		label := fmt.Sprintf("column%d", first)
		build.Label(label)
		left := make([]reg.VecVirtual, parts)
		for i := range left {
			left[i] = w.register()
			build.VMOVUPD(at(a, i*w.lanes), left[i])
		}
		for j := first; j < last; j++ {
			right := w.register()
			build.VBROADCASTSD(at(b, j), right)
			for i := range left {
				build.VFMADD231PD(left[i], right, sums[(j-first)*parts+i])
			}
		}
		advance(a, rows)
		advance(b, columns)
		countDown(count, 1, label)
		for i, sum := range sums {
			place := at(c, first*rows+i*w.lanes)
			if subtract {
				subtractFrom(w.register, place, sum)
			} else {
				build.VMOVUPD(sum, place)
			}
		}
	}
	leave()
}

// subtractThreeProducts shares each entry of b among three panels, which fills
// the 32 registers and needs less than one load for every two multiplications.
func subtractThreeProducts(w width) {
	build.TEXT("subtractThreeProducts"+w.name, build.NOSPLIT, "func(c0, c1, c2, a0, a1, a2, b *float64, k int)")
	var c, a [3]reg.Register
	var sums [3][rows]reg.VecVirtual
	for i := range sums {
		c[i], a[i] = argument(fmt.Sprint("c", i)), argument(fmt.Sprint("a", i))
		for j := range rows {
			sums[i][j] = w.register()
			w.zero(sums[i][j])
			build.PREFETCHT0(at(c[i], j*rows))
		}
	}
	accumulate(w, a, [3][]reg.VecVirtual{sums[0][:], sums[1][:], sums[2][:]})
	for i := range sums {
		for j, sum := range sums[i] {
			subtractFrom(w.register, at(c[i], j*rows), sum)
		}
	}
	leave()
}

// applyThree applies three panels to the same vectors.
func applyThree(w width) {
	build.TEXT("applyThree"+w.name, build.NOSPLIT, "func(c, a0, a1, a2, b *float64, k int)")
	var a [3]reg.Register
	var sums [3][3]reg.VecVirtual
	for i := range sums {
		a[i] = argument(fmt.Sprint("a", i))
		for j := range sums[i] {
			sums[i][j] = w.register()
			w.zero(sums[i][j])
		}
	}
	accumulate(w, a, [3][]reg.VecVirtual{sums[0][:], sums[1][:], sums[2][:]})
	c := argument("c")
	for i := range sums {
		for j, sum := range sums[i] {
			build.VMOVUPD(sum, at(c, (3*i+j)*rows))
		}
	}
	leave()
}

// accumulate adds to sums[i][j] each column of the panel a[i], times entry j
// of that column of b.
func accumulate(w width, a [3]reg.Register, sums [3][]reg.VecVirtual) {
	b, count := argument("b"), argument("k")
	build.Label("column")
	var left [3]reg.VecVirtual
	for i := range left {
		left[i] = w.register()
		build.VMOVUPD(at(a[i], 0), left[i])
		advance(a[i], rows)
	}
	build.PREFETCHT0(at(b, 16*rows))
	for j := range sums[0] {
		right := w.register()
		build.VBROADCASTSD(at(b, j), right)
		for i := range left {
			build.VFMADD231PD(left[i], right, sums[i][j])
		}
	}
	advance(b, len(sums[0]))
	countDown(count, 1, "column")
}

// ahead is how far, in words, the substitution kernels ask for the factor
// before they need it.
const ahead = 256

func prefetchColumns(first operand.Mem) {
	for j := range 4 {
		build.PREFETCHT0(first.Offset(j * rows * word))
	}
}

func subtractApplied() {
	build.TEXT("subtractAppliedVector", build.NOSPLIT, "func(y, panel, x *float64, k int)")
	y, panel, x, count := argument("y"), argument("panel"), argument("x"), argument("k")
	var sums [4][2]reg.VecVirtual
	for j := range sums {
		for half := range 2 {
			sums[j][half] = build.YMM()
			build.VXORPD(sums[j][half], sums[j][half], sums[j][half])
		}
	}
	build.Label("columns")
	prefetchColumns(at(panel, ahead))
	for j := range sums {
		value := build.YMM()
		build.VBROADCASTSD(at(x, j), value)
		for half := range 2 {
			build.VFMADD231PD(at(panel, j*rows+4*half), value, sums[j][half])
		}
	}
	advance(panel, 4*rows)
	advance(x, 4)
	countDown(count, 4, "columns")
	for half := range 2 {
		out := build.YMM()
		build.VMOVUPD(at(y, 4*half), out)
		build.VADDPD(sums[1][half], sums[0][half], sums[0][half])
		build.VADDPD(sums[3][half], sums[2][half], sums[2][half])
		build.VSUBPD(sums[0][half], out, out)
		build.VSUBPD(sums[2][half], out, out)
		build.VMOVUPD(out, at(y, 4*half))
	}
	leave()
}

func subtractTransposed() {
	build.TEXT("subtractTransposedVector", build.NOSPLIT, "func(y, panel, x *float64, k int)")
	y, panel, x, count := argument("y"), argument("panel"), argument("x"), argument("k")
	halves := loadHalves(x)
	build.Label("columns")
	prefetchColumns(at(panel, ahead))
	subtractFrom(build.YMM, at(y, 0), fourDots(at(panel, 0), halves))
	advance(panel, 4*rows)
	advance(y, 4)
	countDown(count, 4, "columns")
	leave()
}

func loadHalves(x reg.Register) [2]reg.VecVirtual {
	halves := [2]reg.VecVirtual{build.YMM(), build.YMM()}
	build.VMOVUPD(at(x, 0), halves[0])
	build.VMOVUPD(at(x, 4), halves[1])
	return halves
}

// fourDots gives the products of four columns with a vector of eight.
func fourDots(columns operand.Mem, halves [2]reg.VecVirtual) reg.VecVirtual {
	var dots [4]reg.VecVirtual
	for j := range dots {
		dots[j] = build.YMM()
		build.VMULPD(columns.Offset(j*rows*word), halves[0], dots[j])
		build.VFMADD231PD(columns.Offset((j*rows+4)*word), halves[1], dots[j])
	}
	crossed := build.YMM()
	build.VHADDPD(dots[1], dots[0], dots[0])
	build.VHADDPD(dots[3], dots[2], dots[2])
	build.VPERM2F128(operand.U8(0x21), dots[2], dots[0], crossed)
	build.VBLENDPD(operand.U8(0x0c), dots[2], dots[0], dots[0])
	build.VADDPD(crossed, dots[0], dots[0])
	return dots[0]
}

// subtractFrom takes the values from those at a place, and overwrites their register.
func subtractFrom(register func() reg.VecVirtual, place operand.Mem, values reg.VecVirtual) {
	old := register()
	build.VMOVUPD(place, old)
	build.VSUBPD(values, old, values)
	build.VMOVUPD(values, place)
}

// substituteBack reads the factor as one stream, from its end to its start. Of the pivots'
// columns in a boundary panel, those from the width on are zero.
func substituteBack() {
	build.TEXT("substituteBackVector", build.NOSPLIT, "func(y, factor *float64, length, pivots, width, boundary int)")
	y, tiles, pivots, width, boundary := argument("y"), argument("factor"), argument("pivots"), argument("width"), argument("boundary")
	build.LEAQ(operand.Mem{Base: tiles, Index: argument("length"), Scale: word}, tiles)
	x := build.GP64()
	build.LEAQ(operand.Mem{Base: y, Index: pivots, Scale: word}, x)
	build.LEAQ(operand.Mem{Base: x, Index: boundary, Scale: word}, x)
	leftwards := func(columns reg.Register, halves [2]reg.VecVirtual, label string) {
		left := build.GP64()
		build.MOVQ(columns, left)
		build.Label(label)
		retreat(tiles, 4*rows)
		prefetchColumns(at(tiles, -ahead))
		subtractFrom(build.YMM, operand.Mem{Base: y, Index: left, Scale: word, Disp: -4 * word}, fourDots(at(tiles, 0), halves))
		countDown(left, 4, label)
	}
	padding := build.GP64()
	build.MOVQ(pivots, padding)
	build.SUBQ(width, padding)
	build.IMUL3Q(operand.U8(rows*word), padding, padding)
	build.TESTQ(boundary, boundary)
	build.JE(operand.LabelRef("pivots"))
	build.Label("boundary")
	retreat(x, rows)
	build.SUBQ(padding, tiles)
	leftwards(width, loadHalves(x), "beside")
	countDown(boundary, rows, "boundary")

	build.Label("pivots")
	retreat(x, rows)
	retreat(tiles, rows*rows)
	open, solved := loadHalves(x), [2]reg.VecVirtual{}
	for half := range solved {
		prefetchColumns(at(tiles, 4*half*rows-ahead))
		solved[half] = fourDots(at(tiles, 4*half*rows), open)
		build.VMOVUPD(solved[half], at(x, 4*half))
	}
	build.SUBQ(operand.U8(rows), pivots)
	build.JE(operand.LabelRef("done"))
	leftwards(pivots, solved, "below")
	build.JMP(operand.LabelRef("pivots"))
	build.Label("done")
	leave()
}

func scatter() {
	build.TEXT("scatterVector", build.NOSPLIT, "func(dst *float64, rows *int, panel *float64, columns *[2]int32, k int)")
	dst, offsets := argument("dst"), argument("rows")
	var targets [rows]reg.GPVirtual
	for i := range targets {
		targets[i] = build.GP64()
		build.MOVQ(at(offsets, i), targets[i])
		build.LEAQ(operand.Mem{Base: dst, Index: targets[i], Scale: word}, targets[i])
	}
	panel, columns, count := argument("panel"), argument("columns"), argument("k")
	build.Label("column")
	column := build.GP64()
	build.MOVLQSX(operand.Mem{Base: columns}, column)
	var entries [rows]reg.VecVirtual
	for i := range entries {
		entries[i] = build.XMM()
		build.VMOVSD(operand.Mem{Base: panel, Index: column, Scale: word, Disp: i * word}, entries[i])
	}
	build.MOVLQSX(operand.Mem{Base: columns, Disp: 4}, column)
	for i, target := range targets {
		place := operand.Mem{Base: target, Index: column, Scale: word}
		build.VADDSD(place, entries[i], entries[i])
		build.VMOVSD(entries[i], place)
	}
	advance(columns, 1)
	countDown(count, 1, "column")
	build.RET()
}

func prefetch() {
	build.TEXT("prefetchVector", build.NOSPLIT, "func(x *float64, k int)")
	x, count := argument("x"), argument("k")
	build.Label("line")
	build.PREFETCHT0(at(x, 0))
	advance(x, rows)
	countDown(count, rows, "line")
	build.RET()
}
