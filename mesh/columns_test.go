package mesh

import (
	"math"
	"testing"
)

// A plate in plane stress has displacements that are quadratic through its thickness (Timoshenko and Goodier, art. 98).
func TestSmoothColumnsHoldAUniformStrainAndAPlatesField(t *testing.T) {
	flat := CT{Width: 50, Thickness: 2, Crack: 20, State: Solid, Layers: 12}
	odd, many, curved := flat, flat, flat
	odd.Layers, many.Layers, curved.Front = 7, 100, [][2]float64{{0, 0}, {1, 0.2}}
	tube := Tube{Diameter: 26.7, Wall: 2.11, Length: 160, HalfAngle: 30, Cracks: 2}
	for name, g := range map[string]Geometry{"halved": flat, "odd": odd, "many": many, "curved": curved, "tube": tube} {
		s, err := g.Specimen(Use{Advance: 0.4, Element: 0.1})
		if err != nil {
			t.Fatal(err)
		}
		taken := DOF{Node: s.Path[0].Nodes[1].Node, Axis: 1}
		ties := s.SmoothColumns(map[DOF]bool{taken: true})
		if len(ties) < len(s.Mesh.Nodes)/10 {
			t.Errorf("%s: %d ties for %d nodes", name, len(ties), len(s.Mesh.Nodes))
		}
		for _, tie := range ties {
			miss, size := 0.0, 0.0
			for _, term := range tie {
				x := s.Mesh.Nodes[term.Node]
				u := [3]float64{1 + 2*x[0] - x[1] + 3*x[2]*x[2], -2 + x[0] + x[1]*x[1] - x[2]*x[2], x[2] * (1 + x[0])}
				miss, size = miss+term.Value*u[term.Axis], size+math.Abs(term.Value)
				if term.DOF == taken || term.Node == s.Path[s.Start].Nodes[1].Node {
					t.Fatalf("%s: %v is tied", name, term.DOF)
				}
			}
			if math.Abs(miss) > 1e-9 || size > 10 {
				t.Fatalf("%s: the tie %v misses by %g", name, tie, miss)
			}
		}
	}
}
