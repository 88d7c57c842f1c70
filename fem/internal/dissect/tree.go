package dissect

import (
	"math"

	"github.com/tipfield/tipfield/internal/parallel"
)

// Tree is a set of elements and, unless it is a leaf, its two halves.
type Tree struct {
	Elements    []int32
	Left, Right *Tree
}

// New dissects the elements, given by their nodes, until no leaf holds more
// than leafSize of them. Masters, which may be nil, marks the nodes that equations have
// given to further elements. The result depends on nothing but its arguments.
func New(elements [][]int32, nodeCount int, masters []bool, leafSize int) *Tree {
	return dissector{leafSize: max(leafSize, 1), total: len(elements)}.tree(elements, nodeCount, masters)
}

// Quick is [New] with one attempt at each cut and larger leaves, for a short run.
func Quick(elements [][]int32, nodeCount int, masters []bool, leafSize int) *Tree {
	return dissector{leafSize: max(2*leafSize, 1), total: math.MaxInt}.tree(elements, nodeCount, masters)
}

func (d dissector) tree(elements [][]int32, nodeCount int, masters []bool) *Tree {
	var twins [][]int32
	if masters != nil {
		elements, twins = mergeTwins(elements, masters)
	}
	tree := &Tree{Elements: make([]int32, len(elements))}
	for i := range tree.Elements {
		tree.Elements[i] = int32(i)
	}
	d.divide(tree, faceGraph(elements, nodeCount, masters), new(refiner))
	if twins != nil {
		tree.expand(twins)
	}
	return tree
}

// worthAThread is the least size of a graph whose halves are dissected side by side.
const worthAThread = 200

type dissector struct {
	leafSize, total int
}

// divide splits the tree's elements, which are the vertices of g in order.
func (d dissector) divide(tree *Tree, g *graph, work *refiner) {
	if g.size() <= d.leafSize {
		return
	}
	side := bisect(g, d.attempts(g.size()), work)
	sorted := make([]int32, 0, len(side))
	for half := range uint8(2) {
		for v, s := range side {
			if s == half {
				sorted = append(sorted, tree.Elements[v])
			}
		}
	}
	copy(tree.Elements, sorted)
	halves := g.split(side)
	middle := halves[0].size()
	tree.Left, tree.Right = &Tree{Elements: tree.Elements[:middle]}, &Tree{Elements: tree.Elements[middle:]}
	subtrees := [2]*Tree{tree.Left, tree.Right}
	if g.size() < worthAThread {
		d.divide(subtrees[0], halves[0], work)
		d.divide(subtrees[1], halves[1], work)
		return
	}
	refiners := [2]*refiner{work, new(refiner)}
	parallel.For(2, func(i int) { d.divide(subtrees[i], halves[i], refiners[i]) })
}

// attempts spends most on the first few cuts, which decide most of the work.
func (d dissector) attempts(size int) int {
	switch {
	case size < 2*coarsestSize:
		return 1
	case size*6 > d.total:
		return 4
	case size*40 > d.total:
		return 2
	}
	return 1
}
