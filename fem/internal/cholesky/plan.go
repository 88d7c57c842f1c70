package cholesky

import "github.com/tipfield/tipfield/fem/internal/dense"

// plan lists where each entry of a small matrix goes in a front. Working that out costs more
// than the additions do, and the fronts at a crack's tip are assembled in most iterations.
type plan struct{ toFactor, toUpdate []move }

type move struct{ from, to uint32 }

const (
	oftenAssembled = 16
	plannedRows    = 16 * dense.Rows
)

// plan is that of an element, or after those of a child, or nil.
func (t *front) plan(i int) *plan {
	if t.plans == nil || t.plans[i].toFactor == nil {
		return nil
	}
	return &t.plans[i]
}

func (t *front) drawPlans() {
	t.plans = make([]plan, 0, len(t.elements)+len(t.children))
	for _, rows := range t.elementRows {
		t.plans = append(t.plans, t.drawPlan(rows, len(rows) <= dense.Rows))
	}
	for _, child := range t.children {
		t.plans = append(t.plans, t.drawPlan(child.parentRows, len(child.parentRows) <= plannedRows))
	}
}

func (t *front) drawPlan(rows []int32, small bool) plan {
	if !small {
		return plan{}
	}
	p, moves := dense.Panels(len(t.pivots)), make([]move, len(rows)*(len(rows)+1)/2)
	low, high := 0, len(moves)
	for i, own := range rows {
		for j, other := range rows[:i+1] {
			row, column := uint(max(own, other)), int(min(own, other))
			at, inPanel := int(row/dense.Rows), column*dense.Rows+int(row%dense.Rows)
			from := uint32(dense.Packed(i/dense.Rows) + j*dense.Rows + i%dense.Rows)
			if column < p*dense.Rows {
				moves[low], low = move{from, uint32(panelStart(at, p) + inPanel)}, low+1
			} else {
				high--
				moves[high] = move{from, uint32(dense.Packed(at-p) + inPanel - p*dense.Tile)}
			}
		}
	}
	return plan{moves[:low], moves[low:]}
}

func follow(dst, packed []float64, moves []move) {
	for _, m := range moves {
		dst[m.to] += packed[m.from]
	}
}
