package cholesky

import (
	"slices"

	"github.com/tipfield/tipfield/fem/internal/dense"
	"github.com/tipfield/tipfield/fem/internal/dissect"
)

// branch is a node of the dissection, with its elements of each tier.
type branch struct {
	elements    []int32
	left, right *branch
	groups      [Tiers]*group // nil for a tier without elements here
	built       [Tiers]bool
}

func newBranch(tree *dissect.Tree) *branch {
	b := &branch{elements: tree.Elements}
	if tree.Left != nil {
		b.left, b.right = newBranch(tree.Left), newBranch(tree.Right)
	}
	return b
}

// group is a set of elements on its way to becoming a front. It is not
// changed once it is made, so an unchanged branch keeps its fronts.
type group struct {
	fronts   []*front
	elements []int32 // those not yet in a front
	inner    []int32 // unknowns that no other element holds, not yet eliminated
	shared   []share // by rising unknown
}

// share counts the elements of a group that hold an unknown.
type share struct{ unknown, holders int32 }

// join remembers how the lower tiers were put together with one more.
type join struct{ below, tier, result *group }

// Arrange sorts the elements into tiers, keeping the fronts that this leaves
// as they were.
func (f *Factor) Arrange(tiers []uint8) {
	if f.tree.forget(f.tiers, tiers) == 0 {
		return
	}
	copy(f.tiers, tiers)
	f.root.forgetWanted()
	var earlier []*front
	f.root.walk(func(t *front) bool {
		earlier, t.parent = append(earlier, t), nil
		return true
	})
	f.rebuild()
	for _, t := range earlier {
		if t.parent == nil && t != f.root {
			t.dropFactor()
			t.dropUpdate()
		}
	}
	f.chooseKept()
}

// forget drops the groups that gain or lose an element, and returns their
// tiers as bits.
func (b *branch) forget(from, to []uint8) (changed uint) {
	if b.left != nil {
		changed = b.left.forget(from, to) | b.right.forget(from, to)
	} else {
		for _, e := range b.elements {
			if from[e] != to[e] {
				changed |= 1<<from[e] | 1<<to[e]
			}
		}
	}
	for tier := range Tiers {
		b.built[tier] = b.built[tier] && changed&(1<<tier) == 0
	}
	return changed
}

func (f *Factor) rebuild() {
	var all *group
	for tier := range uint8(Tiers) {
		added := f.build(f.tree, tier)
		if j := &f.joins[tier]; j.below != all || j.tier != added {
			*j = join{all, added, f.condense(f.merge(all, added), tier)}
		}
		all = f.joins[tier].result
	}
	if all == nil {
		all = &group{fronts: []*front{{}}}
	}
	if f.root = all.fronts[0]; len(all.shared) > 0 {
		f.root = &front{children: all.fronts, tier: Tiers - 1, pivots: f.root.boundary, stale: true, staleLoad: true}
		f.link(f.root)
	}
	f.root.walk(func(t *front) bool {
		for _, child := range t.children {
			child.parent = t
		}
		return true
	})
}

func (f *Factor) build(b *branch, tier uint8) *group {
	if b.built[tier] {
		return b.groups[tier]
	}
	var g *group
	if b.left != nil {
		g = f.merge(f.build(b.left, tier), f.build(b.right, tier))
	} else {
		g = f.leaf(b.elements, tier)
	}
	// A front with few pivots costs more to assemble than it saves.
	const fewPivots, manyPivots = 5 * dense.Rows / 2, 3 * dense.Rows
	if g != nil && len(g.inner) >= min(max(len(g.shared)/4, fewPivots), manyPivots) {
		g = f.condense(g, tier)
	}
	b.groups[tier], b.built[tier] = g, true
	return g
}

func (f *Factor) leaf(elements []int32, tier uint8) *group {
	var members, unknowns []int32
	for _, e := range elements {
		if f.tiers[e] == tier {
			members, unknowns = append(members, e), append(unknowns, f.elements[e]...)
		}
	}
	if members == nil {
		return nil
	}
	slices.Sort(unknowns)
	g := &group{elements: members, shared: make([]share, 0, len(unknowns))}
	for first, last := 0, 0; first < len(unknowns); first = last {
		for last < len(unknowns) && unknowns[last] == unknowns[first] {
			last++
		}
		f.file(g, share{unknowns[first], int32(last - first)})
	}
	return g
}

// file adds an unknown to a group that is being made.
func (f *Factor) file(g *group, s share) {
	if s.holders == f.holders[s.unknown] {
		g.inner = append(g.inner, s.unknown)
	} else {
		g.shared = append(g.shared, s)
	}
}

func (f *Factor) merge(a, b *group) *group {
	if a == nil {
		return b
	}
	if b == nil {
		return a
	}
	g := &group{
		fronts:   slices.Concat(a.fronts, b.fronts),
		elements: slices.Concat(a.elements, b.elements),
		inner:    slices.Concat(a.inner, b.inner),
		shared:   make([]share, 0, len(a.shared)+len(b.shared)),
	}
	x, y := a.shared, b.shared
	for len(x) > 0 && len(y) > 0 {
		switch {
		case x[0].unknown < y[0].unknown:
			g.shared, x = append(g.shared, x[0]), x[1:]
		case x[0].unknown > y[0].unknown:
			g.shared, y = append(g.shared, y[0]), y[1:]
		default:
			f.file(g, share{x[0].unknown, x[0].holders + y[0].holders})
			x, y = x[1:], y[1:]
		}
	}
	g.shared = append(append(g.shared, x...), y...)
	return g
}

// condense makes one front of a group.
func (f *Factor) condense(g *group, tier uint8) *group {
	if g == nil || len(g.fronts) == 1 && len(g.elements) == 0 {
		return g
	}
	t := &front{
		children: g.fronts, elements: g.elements, tier: tier,
		pivots: slices.Clone(g.inner), boundary: make([]int32, len(g.shared)),
		stale: true, staleLoad: true,
	}
	slices.Sort(t.pivots)
	for i, s := range g.shared {
		t.boundary[i] = s.unknown
	}
	f.link(t)
	return &group{fronts: []*front{t}, shared: g.shared}
}

// link tells a new front's unknowns, elements and children where they go in it.
func (f *Factor) link(t *front) {
	p, b := t.panels()
	vectors := make([]float64, 2*(p+b)*dense.Rows)
	t.forward, t.backward = vectors[:len(vectors)/2], vectors[len(vectors)/2:]
	if f.rowOf == nil {
		f.rowOf = make([]int32, len(f.floors))
	}
	for i, unknown := range t.pivots {
		f.rowOf[unknown], f.pivotFronts[unknown] = int32(i), t
	}
	for i, unknown := range t.boundary {
		f.rowOf[unknown] = int32(p*dense.Rows + i)
	}
	rows := func(unknowns []int32) []int32 {
		found := make([]int32, len(unknowns))
		for i, unknown := range unknowns {
			found[i] = f.rowOf[unknown]
		}
		return found
	}
	t.elementRows = make([][]int32, len(t.elements))
	for i, e := range t.elements {
		t.elementRows[i], f.elementFronts[e] = rows(f.elements[e]), t
	}
	t.subtreeFlops, t.subtreeEntries = t.flops(), t.factorLength()
	for _, child := range t.children {
		child.parentRows = rows(child.boundary)
		t.subtreeFlops += child.subtreeFlops
		t.subtreeEntries += child.subtreeEntries
	}
}
