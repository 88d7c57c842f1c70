package fem

import (
	"fmt"
	"slices"

	"github.com/james-bowman/sparse"

	"github.com/tipfield/tipfield/fem/internal/cholesky"
	"github.com/tipfield/tipfield/fem/internal/dissect"
	"github.com/tipfield/tipfield/internal/fault"
)

func dofAt(index int) DOF { return DOF{Node: index / 3, Axis: index % 3} }

func (m *Model) name(d DOF) string {
	return fmt.Sprintf("node %d along %s", m.Mesh.NodeLabel(d.Node), axisNames[d.Axis])
}

// numbering relates the DOFs to the unknowns that are left once supports and
// equations are taken out. A DOF that nothing stiffens has none, and moves only if it is prescribed.
type numbering struct {
	// expansion has a row for each DOF and a column for each unknown.
	expansion  *sparse.CSR
	dofs       []DOF // of each unknown
	supported  []bool
	eliminated map[int][]Nodal // by DOF index, in terms of free DOFs
	// dependents lists, by the index of a free DOF, the eliminated ones that it moves.
	dependents map[int][]Nodal
	addedTerms int // by substitution
	tree       *dissect.Tree
}

// number orders the unknowns for the given lists of nodes, one for each
// element or contact.
func (m *Model) number(cells [][]int) (*numbering, error) {
	n := &numbering{supported: make([]bool, 3*len(m.Mesh.Nodes))}
	for _, dof := range m.Supports {
		n.supported[dof.Index()] = true
	}
	if m.Mesh.Dimension() == 2 {
		for node := range m.Mesh.Nodes {
			n.supported[DOF{Node: node, Axis: 2}.Index()] = true
		}
	}
	if err := n.eliminate(m); err != nil {
		return nil, err
	}
	used := make([]bool, len(n.supported))
	groups := make([][]int32, len(cells))
	seenIn := make([]int, len(m.Mesh.Nodes))
	for c, nodes := range cells {
		groups[c] = make([]int32, 0, len(nodes))
		for _, node := range nodes {
			for axis := range 3 {
				n.eachFree(DOF{Node: node, Axis: axis}, func(free DOF, _ float64) {
					used[free.Index()] = true
					if seenIn[free.Node] != c+1 {
						groups[c], seenIn[free.Node] = append(groups[c], int32(free.Node)), c+1
					}
				})
			}
		}
	}
	const leafNodes = 32
	divide := dissect.New
	if m.Brief {
		divide = dissect.Quick
	}
	n.tree = divide(groups, len(m.Mesh.Nodes), n.masters(), leafNodes/len(cells[0]))
	unknowns := make([]int, len(used))
	for _, node := range cholesky.Order(n.tree, groups, len(m.Mesh.Nodes)) {
		for axis := range 3 {
			if dof := (DOF{Node: int(node), Axis: axis}); used[dof.Index()] {
				unknowns[dof.Index()], n.dofs = len(n.dofs), append(n.dofs, dof)
			}
		}
	}
	starts, columns, weights := make([]int, 1, len(used)+1), make([]int, 0, len(used)), make([]float64, 0, len(used))
	for index := range used {
		n.eachFree(dofAt(index), func(free DOF, weight float64) {
			if used[free.Index()] {
				columns, weights = append(columns, unknowns[free.Index()]), append(weights, weight)
			}
		})
		starts = append(starts, len(columns))
	}
	n.expansion = sparse.NewCSR(len(used), len(n.dofs), starts, columns, weights)
	return n, nil
}

// masters marks the nodes that move others through equations. It is nil if there are none.
func (n *numbering) masters() (masters []bool) {
	if len(n.dependents) > 0 {
		masters = make([]bool, len(n.supported)/3)
	}
	for index := range n.dependents {
		masters[dofAt(index).Node] = true
	}
	return masters
}

// eachFree visits the free DOFs whose weighted sum a DOF is.
func (n *numbering) eachFree(dof DOF, visit func(DOF, float64)) {
	if n.supported[dof.Index()] {
		return
	}
	terms, eliminated := n.eliminated[dof.Index()]
	if !eliminated {
		visit(dof, 1)
	}
	for _, term := range terms {
		visit(term.DOF, term.Value)
	}
}

// eliminate solves each equation for its first DOF. It substitutes the earlier
// equations first, and afterwards the later ones, as Gauss would.
func (n *numbering) eliminate(m *Model) error {
	n.eliminated = make(map[int][]Nodal, len(m.Equations))
	for _, equation := range m.Equations {
		first := equation[0].DOF
		if _, twice := n.eliminated[first.Index()]; twice || n.supported[first.Index()] {
			return fault.New("%s comes first in an equation, but is also held or first in another", m.name(first)).
				Fix("put another term of the equation first")
		}
		terms := n.substitute(equation)
		if n.addedTerms > maxAddedTerms {
			return tooManyTerms(m, first)
		}
		at := slices.IndexFunc(terms, func(t Nodal) bool { return t.DOF == first })
		const cancelled = 1e-12
		if at < 0 || terms[at].Value*terms[at].Value <= cancelled*cancelled*equation[0].Value*equation[0].Value {
			return fault.New("the equation for %s cannot be solved for it, given the others", m.name(first)).
				Fix("remove it if it repeats them, or put another term first")
		}
		pivot := terms[at].Value
		terms = slices.Delete(terms, at, at+1)
		for i := range terms {
			terms[i].Value /= -pivot
		}
		n.eliminated[first.Index()] = terms
	}
	for _, equation := range slices.Backward(m.Equations) {
		if n.resolve(equation[0].DOF); n.addedTerms > maxAddedTerms {
			return tooManyTerms(m, equation[0].DOF)
		}
	}
	n.dependents = map[int][]Nodal{}
	for _, equation := range m.Equations {
		for _, term := range n.eliminated[equation[0].Index()] {
			n.dependents[term.Index()] = append(n.dependents[term.Index()], Nodal{DOF: equation[0].DOF, Value: term.Value})
		}
	}
	return nil
}

// maxAddedTerms bounds the memory: equations that each build on the last can
// grow with the square of their number.
const maxAddedTerms = 2_000_000

func tooManyTerms(m *Model, first DOF) error {
	return fault.New("substituting the equations into one another adds over %d terms, by that for %s", maxAddedTerms, m.name(first)).
		Fix("tie the nodes to a few reference nodes that come first in no equation")
}

// resolve rewrites the sum of an eliminated DOF in those that are still free.
// Keeping the result spares walking a chain of equations twice.
func (n *numbering) resolve(dof DOF) {
	if terms := n.eliminated[dof.Index()]; slices.ContainsFunc(terms, n.isEliminated) {
		n.eliminated[dof.Index()] = n.substitute(terms)
	}
}

func (n *numbering) isEliminated(term Nodal) bool {
	_, eliminated := n.eliminated[term.Index()]
	return eliminated
}

// substitute rewrites a sum so that it holds no eliminated or supported DOF, and
// none twice. It gives up once too many terms have been added.
func (n *numbering) substitute(terms []Nodal) []Nodal {
	var expanded []Nodal
	for _, term := range terms {
		n.resolve(term.DOF)
		if n.addedTerms += max(len(n.eliminated[term.Index()])-1, 0); n.addedTerms > maxAddedTerms {
			return nil
		}
		n.eachFree(term.DOF, func(dof DOF, weight float64) {
			expanded = append(expanded, Nodal{DOF: dof, Value: weight * term.Value})
		})
	}
	slices.SortStableFunc(expanded, func(a, b Nodal) int { return a.Index() - b.Index() })
	merged := expanded[:0]
	for _, term := range expanded {
		if last := len(merged) - 1; last >= 0 && merged[last].DOF == term.DOF {
			merged[last].Value += term.Value
		} else {
			merged = append(merged, term)
		}
	}
	return merged
}

// inMeshOrder lists the unknowns by node and axis.
func (n *numbering) inMeshOrder() []int32 {
	unknowns := slices.Repeat([]int32{-1}, len(n.supported))
	for unknown, dof := range n.dofs {
		unknowns[dof.Index()] = int32(unknown)
	}
	return slices.DeleteFunc(unknowns, func(unknown int32) bool { return unknown < 0 })
}

// row returns the unknowns whose weighted sum a DOF is.
func (n *numbering) row(dof DOF) (unknowns []int, weights []float64) {
	raw := n.expansion.RawMatrix()
	lo, hi := raw.Indptr[dof.Index()], raw.Indptr[dof.Index()+1]
	return raw.Ind[lo:hi], raw.Data[lo:hi]
}
