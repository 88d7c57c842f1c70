//go:build avo

package main

import (
	"unsafe"

	"github.com/mmcloughlin/avo/build"
	"github.com/mmcloughlin/avo/operand"
)

// byCurve takes one way for a power, and the other for a curve that saturates.
func (k *kernel) byCurve(power, saturating func()) {
	other, done := newLabel("saturating"), newLabel("curved")
	build.CMPB(k.law(unsafe.Offsetof(law.Power)), operand.U8(0))
	build.JE(operand.LabelRef(other))
	power()
	build.JMP(operand.LabelRef(done))
	build.Label(other)
	saturating()
	build.Label(done)
}

func (k *kernel) totalStrain() vector {
	return add(k.accumulated, k.law(unsafe.Offsetof(law.Prestrain)))
}

func (k *kernel) saturatingSlope(yield vector) vector {
	return plus(k.points(unsafe.Offsetof(points.Slopes)), sub(k.law(unsafe.Offsetof(law.Saturation)), yield), k.law(unsafe.Offsetof(law.Rate)))
}

// derivatives are those of the yield stress, at the increment.
func (k *kernel) derivatives() (slope, curvature vector) {
	slope, curvature = build.YMM(), build.YMM()
	k.byCurve(func() {
		exponent, inverse := k.law(unsafe.Offsetof(law.Exponent)), div(number(1), add(k.totalStrain(), k.increment))
		set(slope, mul(mul(inverse, exponent), k.yield))
		set(curvature, mul(mul(sub(exponent, number(1)), inverse), slope))
	}, func() {
		set(slope, k.saturatingSlope(k.yield))
		set(curvature, minus(number(0), slope, k.law(unsafe.Offsetof(law.Rate))))
	})
	return slope, curvature
}

// harden finds the yield stress and the decays at the increment.
func (k *kernel) harden() {
	k.byCurve(func() {
		growth := mul(logOnePlus(mul(div(number(1), k.totalStrain()), k.increment)), k.law(unsafe.Offsetof(law.Exponent)))
		set(k.yield, plus(k.oldYield, mul(growth, k.oldYield), meanDecay(sub(number(0), growth))))
	}, func() {
		mean := meanDecay(mul(k.increment, k.law(unsafe.Offsetof(law.Rate))))
		set(k.yield, plus(k.oldYield, mul(k.saturatingSlope(k.oldYield), k.increment), mean))
	})
	k.eachBack(func(b back) {
		x := mul(k.increment, b.gamma)
		mean := meanDecay(x)
		set(b.mean, mean)
		set(b.left, minus(number(1), x, mean))
	})
}

// meanDecay is (1 − exp(−x))/x, for a finite x. It halves x into the range of the series, whose first term left
// out is then 3·10⁻¹⁶, and doubles it again by mean(2x) = mean(x)·(1 − x·mean(x)/2).
func meanDecay(x vector) vector {
	x, halvings := copyOf(x), build.GP32()
	build.XORL(halvings, halvings)
	whileAbove(x, 0.1, func() {
		set(x, mul(x, number(0.5)))
		build.INCL(halvings)
	})
	series := []float64{1}
	for n := 2.0; n < 10; n++ {
		series = append(series, -series[len(series)-1]/n)
	}
	mean, again, done := polynomial(x, series...), newLabel("double"), newLabel("doubled")
	build.Label(again)
	build.DECL(halvings)
	build.JS(operand.LabelRef(done))
	set(mean, minus(mean, mul(x, number(0.5)), mul(mean, mean)))
	set(x, add(x, x))
	build.JMP(operand.LabelRef(again))
	build.Label(done)
	return mean
}

// logOnePlus is log(1 + x) = 2·atanh(x/(2 + x)), for x above 0. It takes roots of 1 + x until
// the first term left out of the series is 2·10⁻¹⁴.
func logOnePlus(x vector) vector {
	x, factor := copyOf(x), copyOf(number(2))
	whileAbove(x, 0.5, func() {
		set(x, div(x, add(sqrt(add(x, number(1))), number(1))))
		set(factor, add(factor, factor))
	})
	z := div(x, add(x, number(2)))
	return mul(mul(factor, z), polynomial(mul(z, z), 1, 1.0/3, 1.0/5, 1.0/7, 1.0/9, 1.0/11, 1.0/13, 1.0/15, 1.0/17))
}
