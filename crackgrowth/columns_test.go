package crackgrowth

import (
	"math"
	"testing"
)

func TestSmoothColumnsChangeTheResultsLittle(t *testing.T) {
	t.Parallel()
	for _, layers := range []int{12, 7} {
		smooth := smallSolid(t, layers)
		layered := *smooth
		layered.everyLayer = true
		var unknowns [2]int
		for i, m := range []*Model{smooth, &layered} {
			b, err := m.newBody(t.Context(), m.First(), m.Last(), true)
			if err != nil {
				t.Fatal(err)
			}
			unknowns[i] = b.Work().Unknowns
		}
		if unknowns[0] >= unknowns[1] {
			t.Errorf("%d layers keep %d of %d unknowns", layers, unknowns[0], unknowns[1])
		}
		got, want := simulate(t, smooth).Advances[2], simulate(t, &layered).Advances[2]
		if math.Abs(got.KJ/want.KJ-1) > 1e-3 || want.Opening < 0.05 {
			t.Errorf("%d layers: K is %g for %g, at an opening of %g", layers, got.KJ, want.KJ, want.Opening)
		}
		for i, w := range want.Front {
			if g := got.Front[i]; math.Abs(g.Opening-w.Opening) > 2e-3 || math.Abs(g.CTOD/w.CTOD-1) > 1e-3 || math.Abs(g.KJ/w.KJ-1) > 5e-3 {
				t.Errorf("%d layers: node %d has %+v, want %+v", layers, i, g, w)
			}
		}
	}
}
