package lanes

const (
	// Count is the number of lanes.
	Count = 4
	// MostBackStresses is the most that a law can have.
	MostBackStresses = 4
)

// Places in a state, after the six of the plastic strain.
const (
	AccumulatedAt = 6
	HardeningAt   = 7 // the yield stress, less its initial value
	BackStressAt  = 8 // one deviator for each back stress
	DeviatorSize  = 5
)

const (
	// Tolerance is how far from the yield surface a return may end, as a share of its radius.
	Tolerance = 1e-10
	// ElasticMargin is wider, so that a returned point is elastic at the same strain.
	ElasticMargin = 1e-9
)

// Vector has a value for each lane.
type Vector [Count]float64

// All gives every lane the same value.
func All(value float64) Vector { return Vector{value, value, value, value} }

// Law is a material in one state of stress.
type Law struct {
	Axial, Shear, Bulk Vector // stiffnesses
	// A strain's axial part is InPlane·(xx + yy) + Across·zz, and its last two shears are OutOfPlane times xz and yz.
	InPlane, Across, OutOfPlane Vector
	Yield                       Vector // the initial one
	Curve
	Back     [MostBackStresses]BackStress
	LastBack int // the place of the last in use, or −1
}

// Curve gives the yield stress Y at an accumulated plastic strain p. Its slope is Exponent·Y/(Prestrain + p)
// if it is a Power, and otherwise Rate·(Saturation − Y) plus the point's own slope.
type Curve struct {
	Exponent, Prestrain Vector
	Rate, Saturation    Vector
	Power               bool
}

// BackStress holds the constants of one.
type BackStress struct{ C, Gamma Vector }

// Points may hold one point in several lanes.
type Points struct {
	Old, Next [Count]*float64       // states
	Strains   [Count]*[6]float64    // in Mandel form
	Tangents  [Count]*[6][6]float64 // all nil, if they are not wanted
	// Slopes add to that of the curve, and hold for plastic increments below Limits, which must be finite.
	Slopes, Limits Vector
}
