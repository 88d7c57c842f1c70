package fem

import (
	"math"

	"github.com/tipfield/tipfield/fem/internal/dense"
	"github.com/tipfield/tipfield/fem/internal/element"
	"github.com/tipfield/tipfield/mesh"
)

// sketch is all that screening needs of a linear quadrilateral or brick, in single precision. Screening
// waits on memory, and sketches take a fraction of the elements' own room, in the order in
// which a sweep comes to them. One near its yield surface is screened in full.
type sketch interface {
	// yieldRatio is that of small strain. Narrowest is the history's.
	yieldRatio(u []float64) (ratio, narrowest float64)
	// squaredDemand is the squared yield ratio that a change of the displacements would give a virgin element.
	squaredDemand(change []float64) float64
	setDomain(point int, d *domain, narrowest float64)
}

// sketchy is the yield ratio below which a sketch is trusted.
const sketchy = 0.99

// survivesTurning reports whether a quadrilateral's sketch keeps within half of that margin however it turns. Rounding
// costs its strain about a ten-millionth of the displacement gradient, times its aspect ratio.
func (e *solid) survivesTurning() bool {
	const rounding, halfTurn = 1.2e-7, 2 * math.Sqrt2
	var xx, yy, xy float64
	for node := range e.Rule.Nodes() {
		slope := e.Slope(0, node)
		xx, yy, xy = xx+slope[0]*slope[0], yy+slope[1]*slope[1], xy+slope[0]*slope[1]
	}
	aspect := (xx + yy) / math.Sqrt(xx*yy-xy*xy)
	return rounding*halfTurn*aspect*math.Sqrt(e.material.virgin.scale) < (1-sketchy)/2
}

// drawSketches gives one to each element that can have it.
func (s *Solver) drawSketches() {
	s.sketchOf = make([]sketch, len(s.solids))
	plainQuad := func(e *solid) bool { return e.Rule.Shape == mesh.Quad4 && len(e.firsts) == 4 && !e.Rule.EvensArea() }
	switch {
	case s.model.Mesh.Dimension() == 3:
		drawAll[brickSketch](s, func(e *solid) bool { return e.Rule.Shape == mesh.Hex8 && e.exact == nil })
	case s.model.Finite:
		drawAll[finiteSketch](s, func(e *solid) bool {
			return plainQuad(e) && e.exact.offsets == nil && !e.Rule.Green() && e.survivesTurning()
		})
	default:
		drawAll[quadSketch](s, func(e *solid) bool { return plainQuad(e) && e.exact == nil })
	}
}

// drawAll gives sketches of one kind to the elements that it suits, if they have a point for each node and no other modes.
func drawAll[Kind any, Sketch interface {
	*Kind
	sketch
	draw(*solid)
}](s *Solver, suits func(*solid) bool) {
	var chosen []int32
	for _, i := range s.tree.Elements {
		if int(i) >= len(s.solids) {
			continue
		}
		e := &s.solids[i]
		if nodes := e.Rule.Shape.NodeCount(); e.Rule.Nodes() == nodes && len(e.Volumes) == nodes && e.material.yields() && suits(e) {
			chosen = append(chosen, i)
		}
	}
	all := make([]Kind, len(chosen))
	inChunks(len(chosen), 2*s.chunk(), func(_ *workspace, n int) {
		e, k := &s.solids[chosen[n]], Sketch(&all[n])
		if e.sketch = k; e.exact == nil {
			s.sketchOf[chosen[n]] = k
		}
		k.draw(e)
		for p := range e.Volumes {
			k.setDomain(p, &e.material.virgin, 1)
		}
	})
}

type quadSketch struct {
	dense.Quad
	narrowest, virginScale float32
	dense.QuadDomains
}

// These measure a strain by itself.
var (
	unitQuad  = dense.QuadDomains{Scales: [4]float32{1, 1, 1, 1}}
	unitBrick = dense.BrickDomains{Scales: [8]float32{1, 1, 1, 1, 1, 1, 1, 1}}
)

func (k *quadSketch) draw(e *solid) {
	k.Firsts, k.Contraction, k.virginScale = [4]int32(e.firsts), float32(e.material.contraction), float32(e.material.virgin.scale)
	for p := range k.Scales {
		for a := range 3 {
			slope := e.Slope(p, a+1)
			k.X[a][p], k.Y[a][p] = float32(slope[0]), float32(slope[1])
		}
	}
}

func (k *quadSketch) setDomain(point int, d *domain, narrowest float64) {
	for i := range k.Centres {
		k.Centres[i][point] = float32(d.centre[i])
	}
	k.Scales[point], k.narrowest = float32(d.scale), float32(narrowest)
}

func (k *quadSketch) yieldRatio(u []float64) (ratio, narrowest float64) {
	return math.Sqrt(float64(k.LargestDistortion(u, &k.QuadDomains))), float64(k.narrowest)
}

func (k *quadSketch) squaredDemand(change []float64) float64 {
	return float64(k.LargestDistortion(change, &unitQuad)) * float64(k.virginScale)
}

// finiteSketch is that of a quadrilateral at finite strain, where measure takes the place of yieldRatio.
type finiteSketch struct {
	quadSketch
	anchor dense.Gradients
}

func (k *finiteSketch) draw(e *solid) {
	k.quadSketch.draw(e)
	e.exact.sketch = k
}

func (k *finiteSketch) setAnchor(gradients []element.Matrix) {
	for p := range gradients {
		h := &gradients[p]
		k.anchor[0][p], k.anchor[1][p], k.anchor[2][p], k.anchor[3][p] = float32(h[0][0]), float32(h[0][1]), float32(h[1][0]), float32(h[1][1])
	}
}

// measure gives the yield ratio and the drift, and reports whether they can be trusted. The sketch may be nil.
func (k *finiteSketch) measure(u []float64, anchored bool) (ratio, drift float64, trusted bool) {
	if k == nil {
		return 0, 0, false
	}
	var anchor *dense.Gradients
	if anchored {
		anchor = &k.anchor
	}
	distortion, distance := k.LargestDrift(u, &k.QuadDomains, anchor)
	return math.Sqrt(float64(distortion)), math.Sqrt(float64(distance)), distortion < sketchy*sketchy
}

// brickSketch measures a lower node's move from the first node, and an upper one's from
// the node below it. So a thin layer loses no digits.
type brickSketch struct {
	sources                [8][3]source
	tied                   []tiedTerm // in place of sources, unless it is nil
	narrowest, virginScale float32
	dense.Brick
	dense.BrickDomains
}

// tiedTerm is an element's term, without the way through its list of unknowns.
type tiedTerm struct {
	weight     float64
	unknown    int32
	node, axis uint8
}

func (k *brickSketch) draw(e *solid) {
	if k.virginScale = float32(e.material.virgin.scale); !e.listSources(k.sources[:]) {
		k.tied = make([]tiedTerm, len(e.terms))
		for i, term := range e.terms {
			k.tied[i] = tiedTerm{term.Weight, e.unknowns[term.Row], term.Node, term.Axis}
		}
	}
	for p := range k.Scales {
		for a := range 4 {
			lower, upper := e.Slope(p, a), e.Slope(p, a+4)
			for axis := range 3 {
				if k.Slopes[a+3][axis][p] = float32(upper[axis]); a > 0 {
					k.Slopes[a-1][axis][p] = float32(lower[axis] + upper[axis])
				}
			}
		}
	}
}

func (k *brickSketch) setDomain(point int, d *domain, narrowest float64) {
	for i := range k.Centres {
		k.Centres[i][point] = float32(d.centre[i])
	}
	k.Scales[point], k.narrowest = float32(d.scale), float32(narrowest)
}

func (k *brickSketch) yieldRatio(u []float64) (ratio, narrowest float64) {
	return math.Sqrt(k.distortion(u, &k.BrickDomains)), float64(k.narrowest)
}

func (k *brickSketch) squaredDemand(change []float64) float64 {
	return k.distortion(change, &unitBrick) * float64(k.virginScale)
}

func (k *brickSketch) distortion(u []float64, domains *dense.BrickDomains) float64 {
	var nodal [8][3]float64
	if k.tied == nil {
		gatherSources(nodal[:], k.sources[:], u)
	}
	for _, term := range k.tied {
		nodal[term.node][term.axis] += term.weight * u[term.unknown]
	}
	var moves dense.Moves
	for a := range moves {
		to, from := &nodal[a+1], &nodal[max(a-3, 0)]
		moves[a][0], moves[a][1], moves[a][2] = float32(to[0]-from[0]), float32(to[1]-from[1]), float32(to[2]-from[2])
	}
	return float64(k.LargestDistortion(&moves, domains))
}
