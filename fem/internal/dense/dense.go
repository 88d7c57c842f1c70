package dense

const (
	// Rows is the height of a panel.
	Rows = 8
	// Tile is the number of entries in a square piece of a panel.
	Tile = Rows * Rows
)

// Panels is the number of panels that hold the given number of rows.
func Panels(rows int) int { return (rows + Rows - 1) / Rows }

// Packed is where a panel starts in a packed symmetric matrix, and so also the
// length of a matrix of that many panels.
func Packed(panel int) int { return panel * (panel + 1) / 2 * Tile }

// Kernels names one implementation of the arithmetic.
type Kernels uint8

// The implementations, slowest first.
const (
	PlainGo Kernels = iota
	Vector          // AVX2 on amd64, and NEON on arm64
	AVX512
)

func (k Kernels) String() string { return [...]string{"go", vectorName, "avx512"}[k] }

var active = Best()

// inAVX2 reports whether to use the kernels that only amd64 has.
func inAVX2() bool { return onAMD64 && active != PlainGo }

// Use selects an implementation no better than Best, for tests and benchmarks
// that compare them. Nothing may be computing meanwhile.
func Use(k Kernels) { active = min(k, Best()) }

// SubtractSymmetric takes from y a packed symmetric matrix, with its diagonal tiles in full, times x. Both are whole panels long.
func SubtractSymmetric(y, packed, x []float64) {
	for at := 0; at < len(x); at += Rows {
		tiles := packed[Packed(at/Rows):]
		if SubtractApplied(y[at:], tiles, x[:at+Rows]); at > 0 {
			SubtractTransposed(y[:at], tiles, x[at:])
		}
	}
}
