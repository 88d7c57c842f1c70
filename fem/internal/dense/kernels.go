package dense

import "unsafe"

// SetProduct sets the tile c to a·bᵀ, for panels of k ≥ 1 columns. The tile
// may be a itself if b is a lower triangular tile.
func SetProduct(c, a, b []float64, k int) {
	_, _, _ = c[Tile-1], a[k*Rows-1], b[k*Rows-1]
	switch active {
	case Vector:
		setProductVector(&c[0], &a[0], &b[0], k)
	case AVX512:
		setProductAVX512(&c[0], &a[0], &b[0], k)
	default:
		setProductPlain(c, a, b, k)
	}
}

// SubtractProduct takes a·bᵀ from the tile c, for panels of k ≥ 1 columns.
func SubtractProduct(c, a, b []float64, k int) {
	_, _, _ = c[Tile-1], a[k*Rows-1], b[k*Rows-1]
	switch active {
	case Vector:
		subtractProductVector(&c[0], &a[0], &b[0], k)
	case AVX512:
		subtractProductAVX512(&c[0], &a[0], &b[0], k)
	default:
		subtractProductPlain(c, a, b, k)
	}
}

// SubtractThreeProducts is SubtractProduct for three panels a and the tiles
// that start at the same place in c. It is quicker, and gives the same bytes.
func SubtractThreeProducts(c *[3][]float64, at int, a *[3][]float64, b []float64, k int) {
	if active != AVX512 {
		for i := range c {
			SubtractProduct(c[i][at:], a[i], b, k)
		}
		return
	}
	_, _, _ = c[0][at+Tile-1], c[1][at+Tile-1], c[2][at+Tile-1]
	_, _, _, _ = a[0][k*Rows-1], a[1][k*Rows-1], a[2][k*Rows-1], b[k*Rows-1]
	subtractThreeProductsAVX512(&c[0][at], &c[1][at], &c[2][at], &a[0][0], &a[1][0], &a[2][0], &b[0], k)
}

// ApplyThree is ApplyToVectors for three panels that lie end to end.
func ApplyThree(dst *[3][3][Rows]float64, panels []float64, vectors [][3]float64) {
	length := len(vectors) * Rows
	if _ = panels[3*length-1]; active == AVX512 {
		applyThreeAVX512(&dst[0][0][0], &panels[0], &panels[length], &panels[2*length], &vectors[0][0], len(vectors))
		return
	}
	for i := range dst {
		ApplyToVectors(&dst[i], panels[i*length:], vectors)
	}
}

// The remaining kernels wait on memory, not on arithmetic, so AVX-512 would
// gain nothing over AVX2.

// SubtractApplied takes panel·x from the eight entries of y. The length of x
// is a positive multiple of four.
func SubtractApplied(y, panel, x []float64) {
	_, _ = y[Rows-1], panel[len(x)*Rows-1]
	if active == PlainGo {
		subtractAppliedPlain(y, panel, x)
		return
	}
	subtractAppliedVector(&y[0], &panel[0], &x[0], len(x))
}

// SubtractTransposed takes panelᵀ·x from y, for eight entries of x. The length
// of y is a positive multiple of four.
func SubtractTransposed(y, panel, x []float64) {
	_, _ = x[Rows-1], panel[len(y)*Rows-1]
	if active == PlainGo {
		subtractTransposedPlain(y, panel, x)
		return
	}
	subtractTransposedVector(&y[0], &panel[0], &x[0], len(y))
}

// SubstituteBack replaces the first pivots of y by the solution of Lᵀ·x = y, where the rest of y is known. L is a packed triangle,
// with each diagonal tile inverted, and then the panels below it. It reports false, and does nothing, if the processor has no kernel for it.
func SubstituteBack(y, factor []float64, pivots int) bool {
	if !inAVX2() || pivots == 0 {
		return false
	}
	rows := Panels(pivots) * Rows
	boundary := len(y[rows:]) &^ (Rows - 1)
	factor = factor[:Packed(rows/Rows)+boundary*rows]
	const start = 4 * Tile // what the kernel reads before it has got ahead of the memory
	Prefetch(factor[max(len(factor)-start, 0):])
	substituteBackVector(&y[0], &factor[0], len(factor), rows, (pivots+3)&^3, boundary)
	return true
}

// ApplyToVectors sets dst[j] to the panel times the j-th components of the
// vectors, of which there is one for each column.
func ApplyToVectors(dst *[3][Rows]float64, panel []float64, vectors [][3]float64) {
	_ = panel[len(vectors)*Rows-1]
	if active == PlainGo {
		applyToVectorsPlain(dst, panel, vectors)
		return
	}
	applyToVectorsVector(&dst[0][0], &panel[0], &vectors[0][0], len(vectors))
}

// Column says where a column starts in a panel, and how far along the rows it goes to.
type Column struct{ From, To int32 }

// Scatter adds entry i of each column to dst[rows[i]+To]. The caller answers for the places being in dst and in the panel.
func Scatter(dst []float64, rows *[Rows]int, panel []float64, columns []Column) {
	switch {
	case len(columns) == 0:
	case active == PlainGo:
		scatterPlain(dst, rows, panel, columns)
	default:
		scatterVector(&dst[0], &rows[0], &panel[0], &columns[0], len(columns))
	}
}

// Prefetch asks for values that will soon be read.
func Prefetch[T any](x []T) {
	if active != PlainGo && len(x) > 0 {
		prefetchVector((*float64)(unsafe.Pointer(&x[0])), len(x)*int(unsafe.Sizeof(x[0]))/8)
	}
}
