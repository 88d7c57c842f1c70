package dissect

// graph is undirected and weighted, with each vertex's edges stored together.
type graph struct {
	start   []int32
	edges   []edge
	weights []int32
}

type edge struct{ to, weight int32 }

func newGraph(vertices, edges int) *graph {
	return &graph{
		start:   make([]int32, 1, vertices+1),
		edges:   make([]edge, 0, edges),
		weights: make([]int32, 0, vertices),
	}
}

func (g *graph) size() int { return len(g.weights) }

func (g *graph) around(v int32) []edge { return g.edges[g.start[v]:g.start[v+1]] }

// closeVertex makes a vertex of the edges appended since the last one.
func (g *graph) closeVertex(weight int32) {
	g.start = append(g.start, int32(len(g.edges)))
	g.weights = append(g.weights, weight)
}

// faceGraph joins the elements that share a face, by the number of nodes on
// it. An element too small to have faces, such as a contact, is joined to
// those that hold its nodes.
func faceGraph(elements [][]int32, nodeCount int, masters []bool) *graph {
	// A node that constraint equations tie to many elements is in every cut.
	const hub = 320
	start, holders := Holders(elements, nodeCount)
	g := newGraph(len(elements), 6*len(elements))
	shared, weights := make([]int32, len(elements)), make([]int32, len(elements))
	var touched []int32
	for e, nodes := range elements {
		touched = touched[:0]
		for _, node := range nodes {
			count := start[node+1] - start[node]
			if count > hub {
				continue
			}
			weight := nodeWeight(count, masters != nil && masters[node])
			for _, other := range holders[start[node]:start[node+1]] {
				if shared[other] == 0 {
					touched = append(touched, other)
				}
				shared[other], weights[other] = shared[other]+1, weights[other]+weight
			}
		}
		for _, other := range touched {
			// Faces hold 2 of 4, 4 of 8 or 8 of 20 nodes; edges and corners a quarter at most.
			if int(other) != e && 4*int(shared[other]) > min(len(nodes), len(elements[other]), 20) {
				g.edges = append(g.edges, edge{other, weights[other]})
			}
			shared[other], weights[other] = 0, 0
		}
		g.closeVertex(1)
	}
	return g
}

// wholeNode is what an ordinary node adds to an edge.
const wholeNode = 64

// nodeWeight makes a node count about alike in a cut, however many elements hold it. A cut
// parts four pairs of bricks at an ordinary node, and at a master the pairs grow as the square.
func nodeWeight(holders int32, master bool) int32 {
	const ordinary = 8
	if !master || holders <= ordinary {
		return wholeNode
	}
	return max(20*wholeNode/(holders*holders), 1)
}

// Holders inverts the elements' lists of nodes: the elements that hold node i
// are holders[start[i]:start[i+1]], in rising order.
func Holders(elements [][]int32, nodeCount int) (start, holders []int32) {
	next := make([]int32, nodeCount+2)
	for _, nodes := range elements {
		for _, node := range nodes {
			next[node+2]++
		}
	}
	for i := 2; i < len(next); i++ {
		next[i] += next[i-1]
	}
	holders = make([]int32, next[nodeCount+1])
	for e, nodes := range elements {
		for _, node := range nodes {
			holders[next[node+1]] = int32(e)
			next[node+1]++
		}
	}
	return next[:nodeCount+1], holders
}

// split returns the graph on each side, its vertices in their present order.
func (g *graph) split(side []uint8) (halves [2]*graph) {
	renumbered := make([]int32, len(side))
	var vertices, edges [2]int
	for v, s := range side {
		renumbered[v] = int32(vertices[s])
		vertices[s]++
		edges[s] += len(g.around(int32(v)))
	}
	for s := range halves {
		halves[s] = newGraph(vertices[s], edges[s])
	}
	for v, s := range side {
		half := halves[s]
		for _, e := range g.around(int32(v)) {
			if side[e.to] == s {
				half.edges = append(half.edges, edge{renumbered[e.to], e.weight})
			}
		}
		half.closeVertex(g.weights[v])
	}
	return halves
}

// coarsen merges each vertex, in the given order, with the free neighbour that
// it is most strongly tied to. It returns the merged vertex of each.
func (g *graph) coarsen(order []int) (coarse *graph, merged []int32) {
	merged = make([]int32, g.size())
	for v := range merged {
		merged[v] = -1
	}
	pairs := make([][2]int32, 0, g.size()*2/3)
	for _, v := range order {
		if merged[v] >= 0 {
			continue
		}
		mate := edge{to: int32(v)}
		for _, e := range g.around(int32(v)) {
			if merged[e.to] < 0 && int64(e.weight)*int64(g.weights[mate.to]) > int64(mate.weight)*int64(g.weights[e.to]) {
				mate = e
			}
		}
		merged[v], merged[mate.to] = int32(len(pairs)), int32(len(pairs))
		pairs = append(pairs, [2]int32{int32(v), mate.to})
	}
	coarse = newGraph(len(pairs), len(g.edges)*2/3)
	place := make([]int32, len(pairs)) // one past where the edge to a vertex was last stored
	for c, pair := range pairs {
		members, first, weight := pair[:], int32(len(coarse.edges)), int32(0)
		if pair[0] == pair[1] {
			members = pair[:1]
		}
		for _, v := range members {
			weight += g.weights[v]
			for _, e := range g.around(v) {
				switch to := merged[e.to]; {
				case int(to) == c:
				case place[to] > first:
					coarse.edges[place[to]-1].weight += e.weight
				default:
					coarse.edges = append(coarse.edges, edge{to, e.weight})
					place[to] = int32(len(coarse.edges))
				}
			}
		}
		coarse.closeVertex(weight)
	}
	return coarse, merged
}
