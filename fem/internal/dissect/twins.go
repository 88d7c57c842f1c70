package dissect

import (
	"encoding/binary"
	"slices"
)

// mergeTwins makes one of all elements that hold the same masters and no other node, since
// no cut could gain by parting them. It returns the merged elements, and the members of each.
func mergeTwins(elements [][]int32, masters []bool) (merged, members [][]int32) {
	places := map[string]int{}
	for e, nodes := range elements {
		place := len(merged)
		if !slices.ContainsFunc(nodes, func(node int32) bool { return !masters[node] }) {
			key, _ := binary.Append(nil, binary.LittleEndian, slices.Sorted(slices.Values(nodes))) // they have a fixed size
			if earlier, ok := places[string(key)]; ok {
				place = earlier
			}
			places[string(key)] = place
		}
		if place == len(merged) {
			merged, members = append(merged, nodes), append(members, nil)
		}
		members[place] = append(members[place], int32(e))
	}
	return merged, members
}

// expand replaces each merged element by its members.
func (t *Tree) expand(members [][]int32) {
	all, ends := []int32(nil), []int{0}
	for _, e := range t.Elements {
		all = append(all, members[e]...)
		ends = append(ends, len(all))
	}
	var visit func(t *Tree, first int)
	visit = func(t *Tree, first int) {
		if t.Left != nil {
			visit(t.Right, first+len(t.Left.Elements))
			visit(t.Left, first)
		}
		t.Elements = all[ends[first]:ends[first+len(t.Elements)]]
	}
	visit(t, 0)
}
