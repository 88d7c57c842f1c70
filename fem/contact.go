package fem

import (
	"math"

	"github.com/tipfield/tipfield/fem/internal/dense"
)

// penalty is the stiffness of a closed contact over that of its node, so the
// faces overlap by a ten-thousandth of what the contact force moves them.
const penalty = 1e4

type touch uint8

const (
	apart touch = iota
	sticking
	sliding
)

// contact is a contact in the solver. Its terms give the displacement of the node
// relative to the other side.
type contact struct {
	*part
	Contact
	stiffness float64 // N/mm
	// give is how many times as far its faces overlap while it is open as they would if it were closed.
	give float64
	area float64 // mm², the scale of its node's share of a surface
	axes int

	touch, committedTouch touch
	// anchor is the tangential displacement at which the friction is zero.
	anchor [3]float64
	// direction is that of sliding.
	direction, committedDirection [3]float64
	// modulus is the derivative of the resisting force that is in A.
	modulus [3][3]float64
	// gap is that of the last converged increment, and closing how much it fell then. Both are zero while it is calm.
	gap, closing float64
}

// coupleContact leaves out the axes along which a contact has no force, so that their
// unknowns can be condensed early.
func (n *numbering) coupleContact(c Contact) coupling {
	var axes [3]bool
	for axis, share := range c.Normal {
		axes[axis] = share != 0 || c.Friction > 0
	}
	coupled := n.coupleAlong(c.nodes(), axes)
	coupled.firsts = nil
	for i := range coupled.terms {
		if term := &coupled.terms[i]; term.Node == 1 {
			term.Node, term.Weight = 0, -term.Weight
		}
	}
	return coupled
}

func (c Contact) nodes() []int {
	if c.Other == Ground {
		return []int{c.Node}
	}
	return []int{c.Node, c.Other}
}

// motion returns the relative displacement, its normal part, and by how far
// its tangential part has left the anchor.
func (l *contact) motion(u []float64) (relative [3]float64, gap float64, stretch [3]float64) {
	var nodal [1][3]float64
	l.gather(nodal[:], u)
	relative, gap = nodal[0], dot(nodal[0], l.Normal)
	for i := range stretch {
		stretch[i] = relative[i] - gap*l.Normal[i] - l.anchor[i]
	}
	return relative, gap, stretch
}

// opening is the normal part of the relative displacement.
func (l *contact) opening(u []float64) (gap float64) {
	for _, term := range l.terms {
		gap += term.Weight * l.Normal[term.Axis] * u[l.unknowns[term.Row]]
	}
	return gap
}

// pressure is that of a closed contact, in MPa.
func (l *contact) pressure(u []float64) float64 { return -l.stiffness * l.opening(u) / l.area }

// next returns the state that the displacements ask for. Forces within slack,
// a stress, of a threshold leave it as it is, which keeps rounding from
// switching it to and fro.
func (l *contact) next(u []float64, slack float64) touch {
	gap, margin := l.opening(u), slack*l.area/l.stiffness
	switch {
	case l.touch == apart && gap >= -l.give*margin, l.touch != apart && gap > margin:
		return apart
	case l.Friction == 0:
		return sliding
	case l.touch == apart:
		return sticking // the overlap gives no pressure yet that friction could follow
	}
	_, _, stretch := l.motion(u)
	switch length := math.Sqrt(dot(stretch, stretch)); {
	case l.touch == sliding && dot(stretch, l.direction) < 0:
		return sticking // a reversal jumps over the narrow band in which it sticks
	case l.touch == sliding && length >= -l.Friction*gap-margin, length > -l.Friction*gap+margin:
		return sliding
	}
	return sticking
}

// force is what the contact puts on its node, along the normal and across it.
func (l *contact) force(u []float64) (normal float64, shear [3]float64) {
	if l.touch == apart {
		return 0, shear
	}
	_, gap, stretch := l.motion(u)
	normal = -l.stiffness * gap
	for i := range shear {
		if l.touch == sticking {
			shear[i] = -l.stiffness * stretch[i]
		} else {
			shear[i] = -l.Friction * normal * l.direction[i]
		}
	}
	return normal, shear
}

// tangent is the symmetric part of the resisting force's derivative. It leaves
// out how friction follows the pressure, which the iteration makes up for.
func (l *contact) tangent(u []float64) (modulus [3][3]float64) {
	if l.touch == apart {
		return modulus
	}
	across, along := l.stiffness, l.stiffness
	if _, gap, stretch := l.motion(u); l.touch == sliding {
		across, along = 0, 0
		if length := math.Sqrt(dot(stretch, stretch)); l.axes == 3 && length > 0 {
			across = l.stiffness * min(1, max(0, -l.Friction*gap/length))
		}
	}
	for i := range l.axes {
		for j := range l.axes {
			modulus[i][j] = (l.stiffness-across)*l.Normal[i]*l.Normal[j] + (along-across)*l.direction[i]*l.direction[j]
		}
		modulus[i][i] += across
	}
	return modulus
}

// aim turns the direction of sliding to where the displacements point.
func (l *contact) aim(u []float64) {
	_, _, stretch := l.motion(u)
	if length := math.Sqrt(dot(stretch, stretch)); l.Friction > 0 && length > 0 {
		l.direction = [3]float64{stretch[0] / length, stretch[1] / length, stretch[2] / length}
	}
}

// outdated reports whether the modulus in A is far from the given one, in the
// directions where it is not dwarfed by the normal stiffness.
func (l *contact) outdated(modulus *[3][3]float64) bool {
	var difference, trace float64
	for i := range modulus {
		trace += modulus[i][i]
		for j := range modulus {
			difference = max(difference, math.Abs(modulus[i][j]-l.modulus[i][j]))
		}
	}
	return difference > 0.2*math.Abs(trace-l.stiffness)+0.01*l.stiffness/penalty
}

// setModulus changes the contact's share of A, and adds what that does to A·u
// to product.
func (l *contact) setModulus(modulus *[3][3]float64, u, product []float64) {
	relative, _, _ := l.motion(u)
	clear(l.matrix)
	for _, a := range l.terms {
		product[l.unknowns[a.Row]] += a.Weight * (dot(modulus[a.Axis], relative) - dot(l.modulus[a.Axis], relative))
		start := dense.Packed(int(a.Row)/dense.Rows) + int(a.Row)%dense.Rows
		for _, b := range l.terms {
			if b.Row/dense.Rows <= a.Row/dense.Rows {
				l.matrix[start+int(b.Row)*dense.Rows] += a.Weight * b.Weight * modulus[a.Axis][b.Axis]
			}
		}
	}
	l.modulus = *modulus
}

// findPseudoForce sets the pseudo-force at the displacements, in the present state.
func (l *contact) findPseudoForce(u []float64) {
	if l.Friction == 0 {
		return // A holds the whole response
	}
	relative, _, _ := l.motion(u)
	normal, shear := l.force(u)
	clear(l.change)
	for _, a := range l.terms {
		l.change[a.Row] += a.Weight * (dot(l.modulus[a.Axis], relative) + normal*l.Normal[a.Axis] + shear[a.Axis])
	}
	l.setPseudoForce()
}

// commit moves the anchor with a contact that is open or slides, and reports
// whether its state differs from that of the increment before.
func (l *contact) commit(u []float64, calm bool) bool {
	gap := 0.0
	if calm {
		l.gap = 0
	} else {
		gap = l.opening(u)
	}
	if l.touch != sticking && l.Friction > 0 {
		_, _, stretch := l.motion(u)
		_, shear := l.force(u)
		for i := range l.anchor {
			l.anchor[i] += stretch[i] + shear[i]/l.stiffness
		}
	}
	switched := l.touch != l.committedTouch
	l.committedTouch, l.committedDirection, l.gap, l.closing = l.touch, l.direction, gap, l.gap-gap
	return switched
}
