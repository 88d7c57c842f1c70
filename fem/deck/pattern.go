package deck

import (
	"math"
	"slices"

	"github.com/tipfield/tipfield/fem"
	"github.com/tipfield/tipfield/fem/deck/internal/inp"
	"github.com/tipfield/tipfield/mesh"
	"gonum.org/v1/gonum/spatial/r3"
)

// pattern is a unit of a load that does not follow the body: a traction, or a load on the volume.
type pattern struct {
	patternKey
	elements  []int
	tractions []mesh.FaceTraction // on those elements; nil for a load on their volume
}

type patternKey struct {
	target, label     string // the line's first two fields
	origin, direction r3.Vec // of gravity or a force, or of the axis of a rotation
}

func directionOf(row *inp.Row, field int) r3.Vec {
	direction := vec(row.Vector(field))
	if r3.Norm(direction) == 0 {
		row.Fail("the load's direction is zero").Fix("give its three components")
	}
	return r3.Unit(direction)
}

// traction takes the direction of a shear as that of the given one's projection on each face.
func (r *reader) traction(row *inp.Row, label string) (p pattern) {
	row.Expect(4, 6, "the faces, "+label+", the traction and its direction")
	direction := directionOf(row, 3)
	p.tractions = []mesh.FaceTraction{}
	for side, elements := range r.loadedFaces(row, label) {
		for _, element := range elements {
			face, own := mesh.Face{Element: element, Side: side}, direction
			if label == "TRSHR" {
				var normal r3.Vec
				for _, f := range fem.Pressure(r.mesh, face, fem.Full, 1) {
					normal = r3.Add(normal, r3.Scale(f.Value, globalAxes[f.Axis]))
				}
				if own = r3.Cross(r3.Unit(normal), r3.Cross(direction, r3.Unit(normal))); !(r3.Norm(own) > 1e-6) {
					row.Fail("the shear is normal to a face of element %d", r.mesh.ElementLabel(element)).Fix("give a direction along the surface")
				}
			}
			p.elements, p.tractions = append(p.elements, element), append(p.tractions, mesh.FaceTraction{Face: face, Traction: array(r3.Unit(own))})
		}
	}
	return p
}

func (r *reader) bodyLoad(row *inp.Row) (p pattern) {
	if row.Blank(0) {
		p.elements = r.elements.mention(row, r.everyElement())
	} else {
		p.elements = r.loaded(&r.elements, row)
	}
	switch label := row.Name(1); label {
	case "CENTRIF":
		row.Expect(7, 9, "a set, CENTRIF, the squared angular velocity, a point of the axis and its direction")
		p.origin, p.direction = vec(row.Vector(3)), directionOf(row, 6)
		r.history.unfollowed = row.Fault("CENTRIF is not supported with NLGEOM: it would not follow the body as it deforms").Fix("remove one of the two")
	case "GRAV":
		row.Expect(4, 6, "a set, GRAV, the acceleration and its direction")
		p.direction = directionOf(row, 3)
	default:
		row.Expect(2, 3, "a set, "+label+" and the force on a unit of volume")
		p.direction = globalAxes[label[1]-'X']
		return p
	}
	if i := slices.IndexFunc(p.elements, func(e int) bool { return !slices.Contains(r.sectionOf[e].given, "DENSITY") }); i >= 0 {
		row.Fail("material %s has no *DENSITY, which this load needs", r.sectionOf[p.elements[i]].name).Fix("add it")
	}
	return p
}

// addPattern adds a line whose one member is the pattern's place in the deck's list.
func (r *reader) addPattern(row *inp.Row, to *changes, p pattern, curve *curve) {
	p.target, p.label = row.Name(0), row.Name(1)
	// A set has one load of each label, or in CalculiX one gravity in each direction.
	kind := patternKey{target: p.target, label: p.label}
	if r.Dialect == CalculiX && p.label == "GRAV" {
		const digits = 1e8
		d := r3.Scale(digits, p.direction)
		kind.direction = r3.Vec{X: math.Round(d.X), Y: math.Round(d.Y), Z: math.Round(d.Z)}
	}
	earlier := r.history.patterns[kind]
	if len(earlier) > 0 && earlier[0] < r.history.firstPattern {
		end := line{members: earlier}
		if curve != nil { // which gives the whole load from the step's start
			end.curve = nothing
		}
		to.lines, earlier = append(to.lines, end), nil
	}
	r.history.patterns[kind] = append(earlier, len(r.patterns))
	to.lines = append(to.lines, line{Place: row.Place, members: []int{len(r.patterns)}, value: row.Float(2), curve: curve})
	r.patterns = append(r.patterns, p)
}

// force is that of a body load on a unit of volume.
func (p *pattern) force(density float64, at [3]float64) r3.Vec {
	switch p.label {
	case "GRAV":
		return r3.Scale(density, p.direction)
	case "CENTRIF":
		arm := r3.Sub(vec(at), p.origin)
		return r3.Scale(density, r3.Sub(arm, r3.Scale(r3.Dot(arm, p.direction), p.direction)))
	}
	return p.direction
}

// patternForces integrates a body load at each element's own points, as CalculiX does.
func (d *Deck) patternForces(b *pattern, solver engine) (forces []fem.Nodal) {
	if b.tractions != nil {
		for _, t := range b.tractions {
			forces = append(forces, fem.Traction(d.mesh, t.Face, array(r3.Scale(d.thickness(t.Face.Element), vec(t.Traction))))...)
		}
		return forces
	}
	var points []fem.Point
	places := map[int]int{}
	for _, element := range b.elements {
		e := d.mesh.Elements[element]
		for _, node := range e.Nodes {
			if _, known := places[node]; !known {
				places[node], forces = len(forces), append(forces, fem.Nodal{DOF: dofAt(3 * node)}, fem.Nodal{DOF: dofAt(3*node + 1)}, fem.Nodal{DOF: dofAt(3*node + 2)})
			}
		}
		points = solver.Points(points, element)
		for i := range points {
			p := &points[i]
			force := array(b.force(d.sectionOf[element].density, p.Position))
			for a, node := range e.Nodes {
				own := forces[places[node]:]
				for axis, along := range force {
					own[axis].Value += p.Volume * p.Values[a] * along
				}
			}
		}
	}
	return forces
}
