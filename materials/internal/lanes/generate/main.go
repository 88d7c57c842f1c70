//go:build avo

package main

import (
	"math"
	"unsafe"

	"github.com/mmcloughlin/avo/build"
	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"

	"github.com/tipfield/tipfield/materials/internal/lanes"
)

const (
	mostPasses = 8
	declined   = operand.LabelRef("declined")
)

var rootThird, rootTwoThirds = math.Sqrt(1.0 / 3), math.Sqrt(2.0 / 3)

// These give the places of their fields.
var (
	law    lanes.Law
	points lanes.Points
)

// deviator is an axial part and four shears.
type deviator = []vector

// kernel keeps on the stack what one stage leaves to the next.
type kernel struct {
	lawBase, pointsBase, frameBase reg.Register
	used                           int // bytes of the frame

	plastic, trial, direction, turn                  deviator
	accumulated, oldYield, modulus, increment, yield vector
	resistance, slope, curvature, lengthSlope        vector
	inverse, rise                                    [2]vector // for the axial part, and for the shears
}

func main() {
	const frameVectors = 80
	build.TEXT("Return", 0, "func(law, points *byte) bool")
	k := &kernel{lawBase: build.Load(build.Param("law"), build.GP64()), pointsBase: build.Load(build.Param("points"), build.GP64()), frameBase: build.GP64()}
	build.LEAQ(build.AllocLocal((frameVectors+1)*vectorBytes).Offset(vectorBytes-1), k.frameBase)
	build.ANDQ(operand.I8(-vectorBytes), k.frameBase)
	k.used = lanes.MostBackStresses * backBytes

	k.try()
	passes := build.GP32()
	build.MOVL(operand.U32(mostPasses), passes)
	build.Label("pass")
	k.resist()
	squared := k.aim()
	compareAllLess(abs(sub(squared, number(1))), number(2*lanes.Tolerance))
	build.JE(operand.LabelRef("converged"))
	k.correct(squared)
	k.harden()
	build.DECL(passes)
	build.JNE(operand.LabelRef("pass"))
	build.Label(string(declined))
	answer(0)

	build.Label("converged")
	k.commit()
	build.CMPQ(k.points(unsafe.Offsetof(points.Tangents)), operand.U8(0))
	build.JE(operand.LabelRef("done"))
	k.tangent()
	build.Label("done")
	answer(1)
	if k.used > frameVectors*vectorBytes {
		panic("the frame is too small")
	}
	build.Generate()
}

func answer(truth uint8) {
	r := build.GP8()
	build.MOVB(operand.U8(truth), r)
	build.Store(r, build.ReturnIndex(0))
	build.VZEROUPPER()
	build.RET()
}

func (k *kernel) law(field uintptr) operand.Mem {
	return operand.Mem{Base: k.lawBase, Disp: int(field)}
}

func (k *kernel) points(field uintptr) operand.Mem {
	return operand.Mem{Base: k.pointsBase, Disp: int(field)}
}

// keep puts a vector into a new place on the stack.
func (k *kernel) keep(v vector) vector {
	place := operand.Mem{Base: k.frameBase, Disp: k.used}
	k.used += vectorBytes
	set(place, v)
	return place
}

// each makes a deviator from its components.
func each(component func(i int) vector) deviator {
	d := make(deviator, lanes.DeviatorSize)
	for i := range d {
		d[i] = component(i)
	}
	return d
}

// kind is 0 for a deviator's axial part, and 1 for its shears.
func kind(i int) int { return min(i, 1) }

func (k *kernel) stiffness(kind int) vector {
	return k.law([2]uintptr{unsafe.Offsetof(law.Axial), unsafe.Offsetof(law.Shear)}[kind])
}

// axes relate tensors to deviators, as in [lanes.Law].
type axes struct{ inPlane, across, outOfPlane vector }

func solidAxes() axes { return axes{number(1.0 / 3), number(-2.0 / 3), number(rootTwoThirds)} }

func (k *kernel) axes() axes {
	return axes{k.law(unsafe.Offsetof(law.InPlane)), k.law(unsafe.Offsetof(law.Across)), k.law(unsafe.Offsetof(law.OutOfPlane))}
}

func (a axes) deviatorOf(t []vector) deviator {
	return deviator{
		plus(mul(t[2], a.across), add(t[0], t[1]), a.inPlane), mul(sub(t[0], t[1]), number(rootThird)),
		mul(t[3], number(rootTwoThirds)), mul(t[4], a.outOfPlane), mul(t[5], a.outOfPlane),
	}
}

// compose is the transpose of deviatorOf.
func (a axes) compose(d deviator) []vector {
	biaxial := mul(d[0], a.inPlane)
	return []vector{
		plus(biaxial, d[1], number(rootThird)), minus(biaxial, d[1], number(rootThird)), mul(d[0], a.across),
		mul(d[2], number(rootTwoThirds)), mul(d[3], a.outOfPlane), mul(d[4], a.outOfPlane),
	}
}

// back is one back stress. Its values lie at the start of the frame.
type back struct {
	c, gamma   vector
	stress     deviator
	left, mean vector
	inState    reg.Register // its distance from the first, in bytes
}

const backBytes = (lanes.DeviatorSize + 2) * vectorBytes

func (k *kernel) eachBack(body func(b back)) {
	place, again, done := build.GP64(), newLabel("back"), newLabel("backs")
	build.MOVQ(k.law(unsafe.Offsetof(law.LastBack)), place)
	build.TESTQ(place, place)
	build.JS(operand.LabelRef(done))
	build.Label(again)
	times := func(bytes int) reg.Register {
		product := build.GP64()
		build.IMUL3Q(operand.U32(bytes), place, product)
		return product
	}
	constants := k.law(unsafe.Offsetof(law.Back)).Idx(times(int(unsafe.Sizeof(law.Back[0]))), 1)
	values := operand.Mem{Base: k.frameBase}.Idx(times(backBytes), 1)
	value := func(i int) vector { return values.Offset(i * vectorBytes) }
	body(back{
		c: constants.Offset(int(unsafe.Offsetof(law.Back[0].C))), gamma: constants.Offset(int(unsafe.Offsetof(law.Back[0].Gamma))),
		stress: each(value), left: value(lanes.DeviatorSize), mean: value(lanes.DeviatorSize + 1), inState: times(lanes.DeviatorSize * word),
	})
	build.DECQ(place)
	build.JNS(operand.LabelRef(again))
	build.Label(done)
}

// try finds the trial stress, and declines unless it lies outside the yield surface.
func (k *kernel) try() {
	old := recordsAt(k.points(unsafe.Offsetof(points.Old)))
	plastic := solidAxes().deviatorOf(old.load(lanes.AccumulatedAt))
	k.plastic = each(func(i int) vector { return k.keep(plastic[i]) })
	total := k.axes().deviatorOf(recordsAt(k.points(unsafe.Offsetof(points.Strains))).load(6))
	relative := each(func(i int) vector { return mul(sub(total[i], k.plastic[i]), k.stiffness(kind(i))) })
	k.trial = each(func(i int) vector { return k.keep(relative[i]) })
	k.eachBack(func(b back) {
		for i, value := range old.from(lanes.BackStressAt).shifted(b.inState).load(lanes.DeviatorSize) {
			set(b.stress[i], value)
			set(relative[i], sub(relative[i], value))
		}
		set(b.left, number(1))
		set(b.mean, number(1))
	})
	scalars := old.from(lanes.AccumulatedAt).load(2)
	yield := add(scalars[lanes.HardeningAt-lanes.AccumulatedAt], k.law(unsafe.Offsetof(law.Yield)))
	k.accumulated, k.oldYield, k.yield, k.increment = k.keep(scalars[0]), k.keep(yield), k.keep(yield), k.keep(number(0))
	squared, limit := dot(relative, relative), mul(yield, number(1+lanes.ElasticMargin))
	compareAllLess(mul(limit, limit), squared)
	build.JNE(declined)
	k.modulus = k.keep(plus(k.stiffness(1), sub(k.stiffness(0), k.stiffness(1)), div(mul(relative[0], relative[0]), squared)))
}

// resist finds Y + Σh and its derivatives.
func (k *kernel) resist() {
	slope, curvature := k.derivatives()
	resistance := copyOf(k.yield)
	k.eachBack(func(b back) {
		initial := mul(b.c, b.left)
		set(resistance, plus(resistance, mul(b.c, k.increment), b.mean))
		set(slope, add(slope, initial))
		set(curvature, minus(curvature, initial, b.gamma))
	})
	k.resistance, k.slope, k.curvature = k.keep(resistance), k.keep(slope), k.keep(curvature)
	for i := range k.inverse {
		inverse := div(number(1), plus(resistance, k.increment, k.stiffness(i)))
		k.inverse[i], k.rise[i] = k.keep(inverse), k.keep(mul(add(slope, k.stiffness(i)), inverse))
	}
}

// aim finds N with its derivative, and returns its squared length.
func (k *kernel) aim() (squared vector) {
	n, turn := each(func(i int) vector { return copyOf(k.trial[i]) }), each(func(int) vector { return copyOf(number(0)) })
	k.eachBack(func(b back) {
		left := copyOf(b.left)
		rate := mul(left, b.gamma)
		for i, value := range b.stress {
			set(n[i], minus(n[i], left, value))
			set(turn[i], plus(turn[i], rate, value))
		}
	})
	for i := range n {
		n[i] = mul(n[i], k.inverse[kind(i)])
		turn[i] = minus(mul(turn[i], k.inverse[kind(i)]), n[i], k.rise[kind(i)])
	}
	k.direction, k.turn = each(func(i int) vector { return k.keep(n[i]) }), each(func(i int) vector { return k.keep(turn[i]) })
	k.lengthSlope = k.keep(dot(n, turn))
	return dot(n, n)
}

// correct takes Halley's step, and declines if that leaves the limits.
func (k *kernel) correct(squared vector) {
	length, bend := sqrt(squared), copyOf(number(0))
	unit := mul(length, div(number(1), squared)) // the root and the quotient are found side by side
	k.eachBack(func(b back) { set(bend, plus(bend, mul(mul(b.gamma, b.gamma), b.left), dot(k.direction, b.stress))) })
	alongAxial := mul(k.direction[0], k.turn[0])
	rises := plus(mul(alongAxial, k.rise[0]), sub(k.lengthSlope, alongAxial), k.rise[1])
	first := mul(unit, k.lengthSlope)
	second := minus(minus(dot(k.turn, k.turn), rises, number(2)), first, first)
	excess, scale, rise := sub(length, number(1)), plus(k.resistance, k.modulus, k.increment), add(k.slope, k.modulus)
	value, slope := mul(scale, excess), plus(mul(rise, excess), scale, first)
	curvature := minus(sub(mul(add(rise, rise), first), k.curvature), minus(bend, scale, second), unit)
	square := mul(slope, slope)
	denominator := larger(minus(square, mul(value, number(0.5)), curvature), mul(square, number(0.25)))
	increment := sub(k.increment, div(mul(value, slope), denominator))
	set(k.increment, increment)
	compareAllLess(number(0), increment)
	build.JNE(declined)
	compareAllLess(increment, k.points(unsafe.Offsetof(points.Limits)))
	build.JNE(declined)
}

func (k *kernel) commit() {
	next := recordsAt(k.points(unsafe.Offsetof(points.Next)))
	flow := each(func(i int) vector { return mul(k.direction[i], k.increment) })
	k.eachBack(func(b back) {
		gain := mul(b.c, b.mean)
		next.from(lanes.BackStressAt).shifted(b.inState).store(lanes.DeviatorSize, func(i int) vector {
			return plus(mul(b.left, b.stress[i]), gain, flow[i])
		})
	})
	state := solidAxes().compose(each(func(i int) vector { return mul(add(flow[i], k.plastic[i]), number(1.5)) }))
	state = append(state, add(k.accumulated, k.increment), sub(k.yield, k.law(unsafe.Offsetof(law.Yield))))
	next.store(len(state), func(i int) vector { return state[i] })
}

// tangent writes the secant stiffness, plus the derivative of the stress by Δp times that of Δp by the strain.
func (k *kernel) tangent() {
	a := k.axes()
	var secant [2]vector
	for i := range secant {
		secant[i] = mul(minus(number(1), mul(k.stiffness(i), k.increment), k.inverse[i]), k.stiffness(i))
	}
	bulk, biaxial := k.law(unsafe.Offsetof(law.Bulk)), mul(secant[0], a.inPlane)
	normal, third := plus(bulk, biaxial, a.inPlane), mul(secant[1], number(1.0/3))
	same, cross, across := k.keep(add(normal, third)), k.keep(sub(normal, third)), k.keep(plus(bulk, biaxial, a.across))
	outOfPlane := k.keep(mul(mul(secant[1], a.outOfPlane), a.outOfPlane))
	elastic := [6][6]vector{
		{same, cross, across},
		{cross, same, across},
		{across, across, k.keep(plus(bulk, mul(secant[0], a.across), a.across))},
		{3: k.keep(add(third, third))},
		{4: outOfPlane},
		{5: outOfPlane},
	}
	// Both factors lack a minus sign.
	left := a.compose(each(func(i int) vector { return mul(plus(k.direction[i], k.turn[i], k.increment), k.stiffness(kind(i))) }))
	for i, value := range left {
		left[i] = k.keep(value)
	}
	give := div(number(1), k.lengthSlope)
	right := a.compose(each(func(i int) vector {
		return mul(mul(mul(k.direction[i], k.inverse[kind(i)]), k.stiffness(kind(i))), give)
	}))
	recordsAt(k.points(unsafe.Offsetof(points.Tangents))).store(len(left)*len(right), func(entry int) vector {
		i, j := entry/len(right), entry%len(right)
		if elastic[i][j] == nil {
			return mul(right[j], left[i])
		}
		return plus(elastic[i][j], right[j], left[i])
	})
}
