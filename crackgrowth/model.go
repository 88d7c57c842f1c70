package crackgrowth

import (
	"cmp"
	"context"

	"github.com/tipfield/tipfield/crackgrowth/internal/front"
	"github.com/tipfield/tipfield/internal/fault"
	"github.com/tipfield/tipfield/materials"
	"github.com/tipfield/tipfield/mesh"
)

// Model is a specimen and what is done to it.
type Model struct {
	Specimen *mesh.Specimen
	Material materials.Constants
	Friction float64   // Coulomb's coefficient between two meshed faces
	Residual *Residual // or nil

	Loading Loading
	// Growth cycles the load, and grows the crack to the end of the specimen's
	// path. Without it the load goes once to its first peak, or along its path.
	Growth *Growth
	// Increments is the number of equal steps in half a cycle; zero selects 8.
	// The cycle that is measured before a release, and each leg of a path, take
	// twice as many.
	Increments int

	everyLayer bool // keeps the unknowns of all layers, for a checkpoint that holds them
}

// Growth says when the front's nodes are released.
type Growth struct {
	// Cycles is the number of cycles at each crack length.
	Cycles int
	// CriticalStrain, if not zero, releases instead in the cycle in which the
	// plastic strain accumulated at the tip reaches it.
	CriticalStrain float64
	// AtMax releases at the peak of a cycle instead of its valley.
	AtMax bool
	// MaxCycles, if not zero, ends the growth after this many cycles.
	MaxCycles int
	// Stills is the number of crack lengths, evenly spread from the first on,
	// whose last peak is kept in the solution.
	Stills int
	// Free, unless it is nil, lets the front find its own shape.
	Free *FreeFront
}

// Settings do not change the solution. The zero value works.
type Settings struct {
	// Progress counts cycles, or the increments of a crack that is not cycled.
	Progress func(done, total int)
	// Advanced is told of each release as it happens, and on resuming of all
	// those before.
	Advanced func(Advance, Loop) error
	// Checkpoint is a file that is kept up to date while the crack grows.
	// With Resume, the run goes on from it if it exists; without, it is replaced.
	Checkpoint string
	Resume     bool
}

// Simulate runs the model. If it finds no equilibrium it returns a *Stall, and
// with it the solution as far as it came.
func Simulate(ctx context.Context, m *Model, s *Settings) (*Solution, error) {
	var settings Settings
	if s != nil {
		settings = *s
	}
	if settings.Progress == nil {
		settings.Progress = func(int, int) {}
	}
	if err := m.Check(); err != nil {
		return nil, err
	}
	if m.Growth == nil {
		return m.follow(ctx, m.First(), settings.Progress)
	}
	if m.Growth.Free != nil {
		return m.growFree(ctx, settings)
	}
	return (&cycler{model: m, owner: m, growth: m.Growth, settings: settings}).run(ctx)
}

// ElasticTwin solves the model without plasticity, at the crack length and the
// loads that a solution of it ended with.
func (m *Model) ElasticTwin(ctx context.Context, of *Solution) (*Solution, error) {
	if err := m.Check(); err != nil {
		return nil, err
	}
	if of == nil || !m.owns(of.Front) {
		return nil, fault.New("the solution is not one of this model")
	}
	twin := *m
	twin.Specimen = of.Specimen
	twin.Material = materials.Constants{Young: m.Material.Young, Poisson: m.Material.Poisson}
	if len(m.Loading.Path) == 0 && m.phased() {
		twin.Loading = Loading{Path: [][]float64{of.Valley.Loads, of.Peak.Loads}}
	} else if len(m.Loading.Path) == 0 {
		twin.Loading = Loading{Blocks: []Block{{Min: of.Valley.Load, Max: of.Peak.Load}}}
	}
	return twin.follow(ctx, of.Front, func(int, int) {})
}

// owns reports whether a front can be one of this model's solutions.
func (m *Model) owns(f Front) bool {
	return f.Specimen() == m.Specimen || f.Specimen() != nil && m.Growth != nil && m.Growth.Free != nil
}

// increments is 8 by default because plane stress needs them: with 4, ratcheting
// leaves the closed share of the load range about 0.025 too low.
func (m *Model) increments() int { return cmp.Or(m.Increments, 8) }

func (m *Model) fineIncrements() int { return 2 * m.increments() }

// Front is the set of a crack plane's nodes that have been released.
type Front = front.Front

// First is the front that the crack starts with.
func (m *Model) First() Front { return front.Straight(m.Specimen, m.Specimen.Start) }

// Last is the front at the end of the specimen's path.
func (m *Model) Last() Front { return front.Straight(m.Specimen, m.Specimen.End) }
