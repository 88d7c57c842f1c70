package dissect

import (
	"slices"
	"testing"
)

// sheet lists the nodes of nx by ny quadrilaterals, counting from first.
func sheet(nx, ny int, first int32) (elements [][]int32) {
	row := int32(nx + 1)
	for e := range nx * ny {
		corner := first + int32(e%nx) + int32(e/nx)*row
		elements = append(elements, []int32{corner, corner + 1, corner + row + 1, corner + row})
	}
	return elements
}

func separator(tree *Tree, elements [][]int32) (count int) {
	left := map[int32]bool{}
	for _, e := range tree.Left.Elements {
		for _, node := range elements[e] {
			left[node] = true
		}
	}
	for _, e := range tree.Right.Elements {
		for _, node := range elements[e] {
			if left[node] {
				left[node], count = false, count+1
			}
		}
	}
	return count
}

func TestFirstCutIsTheShortestAcross(t *testing.T) {
	strip, twoParts := sheet(90, 20, 0), append(sheet(9, 9, 0), sheet(9, 9, 100)...)
	for want, elements := range map[int][][]int32{21: strip, 0: twoParts} {
		if got := separator(New(elements, 2000, nil, 4), elements); got != want {
			t.Errorf("the cut holds %d nodes, want %d", got, want)
		}
	}
}

func TestLeavesHoldEveryElementOnce(t *testing.T) {
	// Some have no neighbour, and one has no node at all.
	elements := append(sheet(23, 7, 0), []int32{5}, []int32{900}, []int32{901, 902}, nil)
	var found []int32
	var visit func(*Tree)
	visit = func(tree *Tree) {
		if tree.Left != nil {
			visit(tree.Left)
			visit(tree.Right)
			return
		}
		if found = append(found, tree.Elements...); len(tree.Elements) == 0 || len(tree.Elements) > 3 {
			t.Errorf("a leaf holds %d elements", len(tree.Elements))
		}
	}
	visit(New(elements, 1000, nil, 3))
	if slices.Sort(found); len(found) != len(elements) || len(slices.Compact(found)) != len(elements) {
		t.Errorf("the leaves hold %d of %d elements", len(found), len(elements))
	}
}

// Five layers whose nodes all follow those of the first hold the same nodes as that.
func TestTwinsStayTogether(t *testing.T) {
	const layers = 5
	plane := sheet(90, 20, 0)
	elements := slices.Repeat(plane, layers)
	tree := New(elements, 2000, slices.Repeat([]bool{true}, 2000), 4)
	if got := separator(tree, elements); got != 21 || len(tree.Elements) != len(elements) {
		t.Errorf("the cut holds %d nodes, of %d elements", got, len(tree.Elements))
	}
	for ; tree.Left != nil; tree = tree.Right {
		if !slices.Equal(tree.Elements, slices.Concat(tree.Left.Elements, tree.Right.Elements)) {
			t.Fatal("a branch is not its two halves")
		}
	}
	for _, e := range tree.Elements {
		if twin := (e + int32(len(plane))) % int32(len(elements)); !slices.Contains(tree.Elements, twin) {
			t.Errorf("element %d is parted from %d", e, twin)
		}
	}
}
