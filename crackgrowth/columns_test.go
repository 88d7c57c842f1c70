package crackgrowth

import (
	"math"
	"testing"

	"github.com/tipfield/tipfield/mesh"
)

// In a thin wall that bends, the ties' forces would otherwise move the local K by 4 % and T by 16 %.
func TestSmoothColumnsChangeTheResultsLittle(t *testing.T) {
	t.Parallel()
	tube := smallSolid(t, 2)
	var err error
	if tube.Specimen, err = (mesh.Tube{Diameter: 100, Wall: 0.5, Length: 300, HalfAngle: 15}).Specimen(mesh.Use{Advance: 0.04, Element: 0.04}); err != nil {
		t.Fatal(err)
	}
	tube.Loading, tube.Increments = constant(800, 8000), 2
	for name, smooth := range map[string]*Model{"halved": smallSolid(t, 12), "whole": smallSolid(t, 7), "tube": tube} {
		layered := *smooth
		layered.everyLayer = true
		if b, err := smooth.newBody(t.Context(), smooth.First(), smooth.Last(), true); err != nil || b.Tied() == nil {
			t.Fatalf("%s: nothing is tied: %v", name, err)
		}
		last := smooth.Last().Releases() - 1
		got, want := simulate(t, smooth).Advances[last], simulate(t, &layered).Advances[last]
		for i, w := range want.Front {
			g := got.Front[i]
			if math.Abs(g.Opening-w.Opening) > 2e-3 || math.Abs(g.CTOD/w.CTOD-1) > 1e-3 || math.Abs(g.KJ/w.KJ-1) > 2e-3 || math.Abs(*g.TStress / *w.TStress - 1) > 5e-3 {
				t.Errorf("%s: node %d has %+v with T = %g, want %+v with %g", name, i, g, *g.TStress, w, *w.TStress)
			}
		}
	}
}
