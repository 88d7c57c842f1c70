package element

import (
	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/integrate/quad"

	"github.com/tipfield/tipfield/mesh"
)

// MaxPoints is the largest number of integration points in an element.
const MaxPoints = 27

// Rule is a shape with its Gauss points.
type Rule struct {
	Shape mesh.Shape
	// Natural holds the points, the first coordinate running fastest.
	Natural [][3]float64
	Weights []float64
	// Values holds each shape function at each point.
	Values [][mesh.MaxNodes]float64

	slopes   [][mesh.MaxNodes][3]float64
	nodes    int
	plane    bool
	evenAxes int // the axes over which B-bar spreads the mean change of volume, or 0
	green    bool
	averaged *Rule // over whose points a uniform rule takes its slopes
	centre   *Rule // at which a rule with incompatible modes takes their directions
}

// NewUniformRule has one point, with the element's mean strain.
func NewUniformRule(shape mesh.Shape) *Rule {
	r := NewRule(shape, 1)
	r.averaged = NewRule(shape, 2)
	return r
}

// NewIncompatibleRule adds a parabolic mode along each axis to a linear shape (Taylor, Beresford
// and Wilson, 1976). The modes count as further nodes, and idle ones fill them up to four.
func NewIncompatibleRule(shape mesh.Shape) *Rule {
	r := NewRule(shape, 2)
	r.nodes, r.centre = r.nodes+4, NewRule(shape, 1)
	return r
}

// InGreenStrain returns the rule with Green's strain in place of the logarithmic one.
func (r *Rule) InGreenStrain() *Rule {
	twin := *r
	twin.green = true
	return &twin
}

// Nodes is the number of nodes, with those that stand for modes.
func (r *Rule) Nodes() int { return r.nodes }

// NewBBarRule gives each point of a linear shape the element's mean change of volume (Hughes's B-bar).
// The difference goes into the strains along 3 axes, or along the 2 of a quadrilateral.
func NewBBarRule(shape mesh.Shape, axes int) *Rule {
	r := NewRule(shape, 2)
	r.evenAxes = axes
	return r
}

// Green reports whether the material sees Green's strain at finite strain.
func (r *Rule) Green() bool { return r.green }

// EvensArea reports whether B-bar changes the deviatoric strain too, as it does when it leaves zz alone.
func (r *Rule) EvensArea() bool { return r.evenAxes == 2 }

// NewRule integrates with order points along each axis.
func NewRule(shape mesh.Shape, order int) *Rule {
	r := &Rule{Shape: shape, nodes: shape.NodeCount(), plane: shape.Dimension() == 2}
	axes := []int{0, 1, 2}
	if r.plane {
		axes = axes[:2]
	}
	r.place([3]float64{}, axes, order)
	return r
}

// NewSideRule integrates over one side, with order points along each axis.
func NewSideRule(shape mesh.Shape, side, order int) *Rule {
	r := &Rule{Shape: shape, nodes: shape.NodeCount(), plane: shape.Dimension() == 2}
	across, value := shape.Side(side)
	var origin [3]float64
	origin[across] = value
	along := []int{(across + 1) % 3, (across + 2) % 3}
	if r.plane {
		along = []int{1 - across}
	}
	r.place(origin, along, order)
	return r
}

// gauss returns Gauss's points on [−1, 1] in rising order.
func gauss(order int) (places, weights []float64) {
	places, weights = make([]float64, order), make([]float64, order)
	quad.Legendre{}.FixedLocations(places, weights, -1, 1)
	if places[0] > 0 {
		floats.Scale(-1, places)
	}
	return places, weights
}

func (r *Rule) place(origin [3]float64, axes []int, order int) {
	places, weights := gauss(order)
	r.Natural, r.Weights = [][3]float64{origin}, []float64{1}
	for _, axis := range axes {
		earlier, earlierWeights := r.Natural, r.Weights
		r.Natural, r.Weights = nil, nil
		for i, place := range places {
			for j, at := range earlier {
				at[axis] = place
				r.Natural, r.Weights = append(r.Natural, at), append(r.Weights, earlierWeights[j]*weights[i])
			}
		}
	}
	r.evaluate()
}

func (r *Rule) evaluate() {
	r.Values = make([][mesh.MaxNodes]float64, len(r.Natural))
	r.slopes = make([][mesh.MaxNodes][3]float64, len(r.Natural))
	for p, at := range r.Natural {
		r.Shape.Functions(r.Values[p][:], r.slopes[p][:], at)
	}
}

// Points is the number of integration points.
func (r *Rule) Points() int { return len(r.Weights) }

// Jacobian returns the derivative of the position by each natural coordinate
// at a point. A quadrilateral's third is the unit vector along z.
func (r *Rule) Jacobian(point int, positions [][3]float64) (tangents [3][3]float64) {
	for a := range r.nodes {
		x := &positions[a]
		for i, slope := range &r.slopes[point][a] {
			tangents[i][0] += slope * x[0]
			tangents[i][1] += slope * x[1]
			tangents[i][2] += slope * x[2]
		}
	}
	if r.plane {
		tangents[0][2], tangents[1][2], tangents[2] = 0, 0, [3]float64{0, 0, 1}
	}
	return tangents
}

// Duals returns the cross products of a Jacobian's rows taken two at a time,
// which are its determinant times the gradients of the natural coordinates.
func Duals(tangents *[3][3]float64) (duals [3][3]float64, determinant float64) {
	for i := range duals {
		a, b := &tangents[(i+1)%3], &tangents[(i+2)%3]
		duals[i] = [3]float64{a[1]*b[2] - a[2]*b[1], a[2]*b[0] - a[0]*b[2], a[0]*b[1] - a[1]*b[0]}
	}
	return duals, tangents[0][0]*duals[0][0] + tangents[0][1]*duals[0][1] + tangents[0][2]*duals[0][2]
}
