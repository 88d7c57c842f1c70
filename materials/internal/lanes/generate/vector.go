//go:build avo

package main

import (
	"fmt"

	"github.com/mmcloughlin/avo/build"
	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"

	"github.com/tipfield/tipfield/materials/internal/lanes"
)

const (
	word        = 8 // bytes
	vectorBytes = word * lanes.Count
)

// vector is in a register or in memory. Each operation on it gives a new register.
type vector = operand.Op

func inRegister(v vector) vector {
	if operand.IsRegister(v) {
		return v
	}
	return copyOf(v)
}

func copyOf(v vector) vector {
	r := build.YMM()
	build.VMOVUPD(v, r)
	return r
}

func set(dst, v vector) { build.VMOVUPD(inRegister(v), dst) }

func binary(instruction func(...operand.Op), a, b vector) vector {
	r := build.YMM()
	instruction(b, inRegister(a), r)
	return r
}

func add(a, b vector) vector { return binary(build.VADDPD, a, b) }
func sub(a, b vector) vector { return binary(build.VSUBPD, a, b) }
func mul(a, b vector) vector { return binary(build.VMULPD, a, b) }
func div(a, b vector) vector { return binary(build.VDIVPD, a, b) }

func larger(a, b vector) vector { return binary(build.VMAXPD, a, b) }
func abs(a vector) vector       { return larger(a, sub(number(0), a)) }

func sqrt(a vector) vector {
	r := build.YMM()
	build.VSQRTPD(a, r)
	return r
}

// plus is sum + a·b.
func plus(sum, a, b vector) vector {
	r := copyOf(sum)
	build.VFMADD231PD(b, inRegister(a), r)
	return r
}

// minus is sum − a·b.
func minus(sum, a, b vector) vector {
	r := copyOf(sum)
	build.VFNMADD231PD(b, inRegister(a), r)
	return r
}

func dot(a, b []vector) vector {
	if len(a) == 1 {
		return mul(a[0], b[0])
	}
	half := len(a) / 2
	return add(dot(a[:half], b[:half]), dot(a[half:], b[half:]))
}

// polynomial starts with the constant term. It is summed by Estrin's scheme, whose halves do not wait on each other.
func polynomial(x vector, coefficients ...float64) vector {
	terms := make([]vector, len(coefficients))
	for i, c := range coefficients {
		terms[i] = number(c)
	}
	for {
		for i := 0; i < len(terms); i += 2 {
			if terms[i/2] = terms[i]; i+1 < len(terms) {
				terms[i/2] = plus(terms[i], x, terms[i+1])
			}
		}
		if terms = terms[:(len(terms)+1)/2]; len(terms) == 1 {
			return terms[0]
		}
		x = mul(x, x)
	}
}

var numbers = map[float64]vector{}

func number(value float64) vector {
	if numbers[value] == nil {
		numbers[value] = build.GLOBL(fmt.Sprint("number", len(numbers)), build.RODATA|build.NOPTR)
		for lane := range lanes.Count {
			build.DATA(lane*word, operand.F64(value))
		}
	}
	return numbers[value]
}

var labels int

func newLabel(purpose string) string {
	labels++
	return fmt.Sprint(purpose, labels)
}

// whereLess gives a bit for each lane in which a is below b. A NaN is never.
func whereLess(a, b vector) reg.Register {
	const less = 0x11
	mask, bits := build.YMM(), build.GP32()
	build.VCMPPD(operand.U8(less), b, inRegister(a), mask)
	build.VMOVMSKPD(mask, bits)
	return bits
}

// compareAllLess leaves the flags equal if a is below b in every lane.
func compareAllLess(a, b vector) { build.CMPL(whereLess(a, b), operand.U8(1<<lanes.Count-1)) }

// whileAbove repeats a body until no lane of a register exceeds a limit in size.
func whileAbove(v vector, limit float64, body func()) {
	again, done := newLabel("above"), newLabel("below")
	build.Label(again)
	build.CMPL(whereLess(number(limit), abs(v)), operand.U8(0))
	build.JE(operand.LabelRef(done))
	body()
	build.JMP(operand.LabelRef(again))
	build.Label(done)
}

// records are four lists of values, one for each lane.
type records [lanes.Count]operand.Mem

// recordsAt reads their addresses.
func recordsAt(addresses operand.Mem) (r records) {
	for lane := range r {
		r[lane].Base = build.GP64()
		build.MOVQ(addresses.Offset(lane*word), r[lane].Base)
	}
	return r
}

// from skips some values.
func (r records) from(first int) records {
	for lane := range r {
		r[lane] = r[lane].Offset(first * word)
	}
	return r
}

// shifted skips the number of bytes in a register.
func (r records) shifted(bytes reg.Register) records {
	for lane := range r {
		r[lane] = r[lane].Idx(bytes, 1)
	}
	return r
}

// load gives a vector for each of the first two or more values. They go in pairs, of which the last may overlap the one before.
func (r records) load(count int) []vector {
	values := make([]vector, count)
	for i := 0; i < count; i += 2 {
		first := min(i, count-2)
		pair, halves := r.from(first), [2]reg.VecVirtual{build.YMM(), build.YMM()}
		for lane, half := range halves {
			build.VBROADCASTF128(pair[lane], half)
			build.VINSERTF128(operand.U8(1), pair[lane+2], half, half)
		}
		values[first], values[first+1] = binary(build.VUNPCKLPD, halves[0], halves[1]), binary(build.VUNPCKHPD, halves[0], halves[1])
	}
	return values
}

// store is the reverse of load. It asks for each value when it needs it, to spare registers.
func (r records) store(count int, value func(i int) vector) {
	for i := 0; i < count; i += 2 {
		first := min(i, count-2)
		pair, a, b := r.from(first), inRegister(value(first)), value(first+1)
		for lane, unpack := range [2]func(...operand.Op){build.VUNPCKLPD, build.VUNPCKHPD} {
			half := build.YMM()
			unpack(b, a, half)
			build.VMOVUPD(half.AsX(), pair[lane])
			build.VEXTRACTF128(operand.U8(1), half, pair[lane+2])
		}
	}
}
