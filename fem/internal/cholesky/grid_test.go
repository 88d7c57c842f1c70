package cholesky

import (
	"math/rand/v2"
	"slices"

	"github.com/tipfield/tipfield/fem/internal/dense"
	"github.com/tipfield/tipfield/fem/internal/dissect"
)

// grid is a block of bricks, each with one of a few random positive definite
// matrices.
type grid struct {
	elements [][]int32
	matrices [][]float64
	choice   []int
	unknowns int
	tree     *dissect.Tree
}

func newGrid(nx, ny, nz, perNode int) *grid {
	var bricks [][]int32
	for e := range nx * ny * nz {
		var nodes []int32
		for corner := range 8 {
			x, y, z := e%nx+corner&1, e/nx%ny+corner>>1&1, e/(nx*ny)+corner>>2
			nodes = append(nodes, int32(x+(nx+1)*(y+(ny+1)*z)))
		}
		bricks = append(bricks, nodes)
	}
	nodeCount := (nx + 1) * (ny + 1) * (nz + 1)
	g := &grid{tree: dissect.New(bricks, nodeCount, nil, 4), unknowns: nodeCount * perNode, choice: make([]int, len(bricks))}
	rank := make([]int, nodeCount)
	for i, node := range Order(g.tree, bricks, nodeCount) {
		rank[node] = i
	}
	for _, nodes := range bricks {
		var unknowns []int32
		for _, node := range nodes {
			for axis := range perNode {
				unknowns = append(unknowns, int32(rank[node]*perNode+axis))
			}
		}
		slices.Sort(unknowns)
		g.elements = append(g.elements, unknowns)
	}
	random := rand.New(rand.NewPCG(3, 4))
	for range 5 {
		packed := make([]float64, dense.Packed(perNode))
		for i := range 8 * perNode {
			for j := range i {
				*entryOf(packed, i, j) = random.Float64() - 0.5
			}
			*entryOf(packed, i, i) = 6
		}
		g.matrices = append(g.matrices, packed)
	}
	return g
}

func entryOf(packed []float64, i, j int) *float64 {
	i, j = max(i, j), min(i, j)
	return &packed[dense.Packed(i/8)+8*j+i%8]
}

func (g *grid) Matrix(element int, use func([]float64)) { use(g.matrices[g.choice[element]]) }

func (g *grid) factor() *Factor { return New(g.tree, g.elements, make([]float64, g.unknowns)) }

// times multiplies by the matrix, element by element.
func (g *grid) times(x []float64) []float64 {
	product := make([]float64, len(x))
	for e, unknowns := range g.elements {
		for i, row := range unknowns {
			for j, column := range unknowns {
				product[row] += *entryOf(g.matrices[g.choice[e]], i, j) * x[column]
			}
		}
	}
	return product
}
