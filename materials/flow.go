package materials

import (
	"math/bits"

	"github.com/tipfield/tipfield/materials/internal/lanes"
)

// Points are the integration points of one element.
type Points struct {
	Next, Old   []float64 // their states, one after another
	Strains     []Tensor
	Tangents    []Tangent
	PlaneStress bool
	StatesOnly  bool // the tangents need not be written
}

// Flow is Update or UpdatePlaneStress for the points of a bit mask, and several times as quick as one after
// another. It returns those that have yielded, and writes their next states and tangents alone.
func (m *Model) Flow(p *Points, chosen uint32) (yielded uint32, err error) {
	for chosen != 0 {
		group := chosen
		for range lanes.Count {
			chosen &= chosen - 1
		}
		if group &^= chosen; m.kernels == nil || !m.flowInLanes(p, group) {
			if group, err = m.flowAbreast(p, group); err != nil {
				return 0, err
			}
		}
		yielded |= group
	}
	return yielded, nil
}

// flowAbreast is Flow for up to four points.
func (m *Model) flowAbreast(p *Points, group uint32) (yielded uint32, err error) {
	var steps [lanes.Count]step
	var points [lanes.Count]int
	count, size := 0, m.StateSize()
	for ; group != 0; group, count = group&(group-1), count+1 {
		i := bits.TrailingZeros32(group)
		points[count], steps[count].old = i, p.Old[i*size:(i+1)*size]
		m.start(&steps[count], &p.Strains[i], p.PlaneStress)
	}
	if failed := m.solve(steps[:count]); failed >= 0 {
		return 0, failedReturn(steps[failed].old, &p.Strains[points[failed]])
	}
	for n, i := range points[:count] {
		s := &steps[n]
		if !s.yielded {
			continue
		}
		yielded |= 1 << i
		switch m.commit(s, p.Next[i*size:]); {
		case p.StatesOnly:
		case p.PlaneStress:
			s.planeTangent(&p.Tangents[i])
		default:
			s.solidTangent(&p.Tangents[i], m.bulk)
		}
	}
	return yielded, nil
}

// kernelLaws are a model as the vector kernel takes it.
type kernelLaws struct {
	solid, plane lanes.Law
	table        tableCurve // or nil
}

func (m *Model) newKernelLaws() *kernelLaws {
	if !lanes.Available() || len(m.back) > lanes.MostBackStresses {
		return nil
	}
	law := lanes.Law{Shear: lanes.All(m.solid.shear), Yield: lanes.All(m.yield), Curve: m.curve.inLanes(), LastBack: len(m.back) - 1}
	for k, back := range m.back {
		law.Back[k] = lanes.BackStress{C: lanes.All(back.C), Gamma: lanes.All(back.Gamma)}
	}
	k := &kernelLaws{solid: law, plane: law}
	k.plane.Axial, k.plane.InPlane = lanes.All(m.plane.axial), lanes.All(1)
	k.solid.Axial, k.solid.Bulk = lanes.All(m.solid.axial), lanes.All(m.bulk)
	k.solid.InPlane, k.solid.Across, k.solid.OutOfPlane = lanes.All(1.0/3), lanes.All(-2.0/3), lanes.All(rootTwoThirds)
	k.table, _ = m.curve.(tableCurve)
	return k
}

// flowInLanes is flowAbreast for points that all yield. It reports whether the kernel has taken them.
func (m *Model) flowInLanes(p *Points, group uint32) bool {
	const largeIncrement = 1
	points, size, table := lanes.Points{Limits: lanes.All(largeIncrement)}, m.StateSize(), m.kernels.table
	for lane := range lanes.Count {
		i := bits.TrailingZeros32(group)
		if rest := group & (group - 1); rest != 0 { // the last point fills the spare lanes
			group = rest
		}
		old := p.Old[i*size:][:size]
		points.Old[lane], points.Next[lane], points.Strains[lane] = &old[0], &p.Next[i*size:][:size][0], (*[6]float64)(&p.Strains[i])
		if !p.StatesOnly {
			points.Tangents[lane] = (*[6][6]float64)(&p.Tangents[i])
		}
		if table == nil {
			continue
		}
		piece := table.pieceAt(old[lanes.AccumulatedAt])
		if points.Slopes[lane] = table[piece].slope; piece+1 < len(table) {
			points.Limits[lane] = min(largeIncrement, table[piece+1].start-old[lanes.AccumulatedAt])
		}
	}
	if p.PlaneStress {
		return lanes.Return(&m.kernels.plane, &points)
	}
	return lanes.Return(&m.kernels.solid, &points)
}
