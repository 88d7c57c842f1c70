package fem

import (
	"bytes"
	"encoding/binary"
	"errors"
	"fmt"
	"maps"
	"slices"

	"github.com/tipfield/tipfield/fem/internal/cholesky"
)

const snapshotVersion = 1

// snapshotHeader tells a snapshot's format and the size of its model.
type snapshotHeader struct {
	Version, Unknowns, Elements, Contacts int64
}

// counters holds a snapshot's single numbers.
type counters struct {
	Increments, Iterations, LooseDOFs int64
	Weight, Spent, Price              float64
	Savings                           [cholesky.Tiers]float64
}

// contactRecord is a contact in a snapshot.
type contactRecord struct {
	Touch             touch
	Anchor, Direction [3]float64
	Gap, Closing      float64
}

// looseRecord is a DOF that has been moved though it has no unknown.
type looseRecord struct {
	Index        int64
	Displacement float64
}

// record is a solver between steps. In a snapshot the states of the elements
// that have yielded follow it, then the looseDOFs, and then any exact elements.
type record struct {
	counters counters
	// These run by node and axis, so that a version which eliminates in
	// another order can still read them.
	held        []bool
	u, external []float64

	yielded, yielding []bool
	tiers             []uint8
	contacts          []contactRecord
}

// sections lists what a snapshot holds after its header, for encoding/binary.
func (r *record) sections(s *Solver) []any {
	t := &s.policy.Record
	return []any{&r.counters, r.held, r.yielded, r.yielding, r.tiers, r.contacts, r.u, r.external, t.Activity, t.Ratio, t.Rise, t.Peak}
}

func (s *Solver) header() snapshotHeader {
	return snapshotHeader{snapshotVersion, int64(len(s.dofs)), int64(len(s.solids)), int64(len(s.contacts))}
}

func (s *Solver) record() *record {
	t := &s.policy.Record
	r := &record{
		counters: counters{int64(s.work.Increments), int64(s.work.Iterations), int64(len(s.loading.looseDOFs)), t.Weight, t.Spent, t.Price, t.Savings},
		held:     make([]bool, len(s.dofs)), u: make([]float64, len(s.dofs)), external: make([]float64, len(s.dofs)),
		yielded: make([]bool, len(s.solids)), yielding: make([]bool, len(s.solids)), tiers: slices.Clone(t.Tiers),
	}
	for i, unknown := range s.inMeshOrder() {
		r.held[i], r.u[i], r.external[i] = s.factor.Held(unknown), s.u[unknown], s.external[unknown]
	}
	for e := range s.solids {
		r.yielded[e] = s.HasYielded(e)
	}
	for _, e := range s.yielding {
		r.yielding[e] = true
	}
	for _, l := range s.contacts {
		r.contacts = append(r.contacts, contactRecord{l.touch, l.anchor, l.direction, l.gap, l.closing})
	}
	return r
}

// Snapshot returns the solver's state between steps. It also rebuilds the
// solver's caches from that state, which moves later results by a rounding
// error: to get the same bytes with and without a restart, take snapshots at
// the same steps in both runs.
func (s *Solver) Snapshot() []byte {
	s.factor.WakeAll(s.u)
	copy(s.converged, s.u)
	s.loading.follow(s, nil)
	s.anchorAll()
	s.resetCaches()
	words := 3*len(s.u) + 5*len(s.parts) + 10*len(s.contacts) // about, to spare growing it
	for e := range s.solids {
		if s.HasYielded(e) {
			words += len(s.solids[e].history.committed)
		}
	}
	data := make([]byte, 0, 8*words)
	encode := func(sections ...any) {
		for _, section := range sections {
			data, _ = binary.Append(data, binary.LittleEndian, section) // all have a fixed size
		}
	}
	encode(s.header())
	encode(s.record().sections(s)...)
	for e := range s.solids {
		if s.HasYielded(e) {
			encode(s.solids[e].history.committed)
		}
	}
	for _, dof := range slices.SortedFunc(maps.Keys(s.loading.looseDOFs), func(a, b DOF) int { return a.Index() - b.Index() }) {
		encode(looseRecord{int64(dof.Index()), s.loading.looseDOFs[dof].now})
	}
	s.storeExact(encode)
	return data
}

var errSnapshot = errors.New("the solver's stored state is damaged or belongs to another model")

// Restore puts a new solver into the state of a snapshot of the same model. It
// compares only their sizes, and a snapshot has no checksum. After an error the
// solver must not be used.
func (s *Solver) Restore(data []byte) error {
	if s.loading.slots != nil {
		return errors.New("only a new solver can be restored")
	}
	rest := snapshotReader{bytes.NewReader(data)}
	var header snapshotHeader
	if rest.decode(&header) && header.Version != snapshotVersion {
		return fmt.Errorf("the solver's stored state has format %d, and this program reads format %d", header.Version, snapshotVersion)
	}
	r := s.record()
	if header != s.header() || !rest.decode(r.sections(s)...) || !r.sound() {
		return errSnapshot
	}
	s.adoptRecord(r)
	copy(s.converged, s.u)
	if !s.restoreHistories(rest, r.yielded) || !s.restoreLooseDOFs(rest, r.counters.LooseDOFs) || !s.restoreExact(rest) || rest.Len() > 0 {
		return errSnapshot
	}
	s.anchorAll()
	s.resetCaches()
	return nil
}

type snapshotReader struct{ *bytes.Reader }

// decode reports whether all sections were there, and the vectors among them finite.
func (r snapshotReader) decode(sections ...any) bool {
	for _, section := range sections {
		if binary.Read(r, binary.LittleEndian, section) != nil {
			return false
		}
		if values, isVector := section.([]float64); isVector && !allFinite(values...) {
			return false
		}
	}
	return true
}

func allFinite(values ...float64) bool {
	return !slices.ContainsFunc(values, func(value float64) bool { return !finite(value) })
}

func (r *record) sound() bool {
	return slices.Max(r.tiers) < cholesky.Tiers && !slices.ContainsFunc(r.contacts, func(l contactRecord) bool {
		return l.Touch > sliding || !allFinite(l.Gap, l.Closing, dot(l.Anchor, l.Anchor), dot(l.Direction, l.Direction))
	})
}

func (s *Solver) adoptRecord(r *record) {
	t, c := &s.policy.Record, r.counters
	s.work.Increments, s.work.Iterations = int(c.Increments), int(c.Iterations)
	t.Weight, t.Spent, t.Price, t.Savings, t.Tiers = c.Weight, c.Spent, c.Price, c.Savings, r.tiers
	s.factor.Arrange(t.Tiers)
	s.loading.restart(s)
	for i, unknown := range s.inMeshOrder() {
		s.u[unknown], s.external[unknown] = r.u[i], r.external[i]
		s.hold(unknown, r.held[i])
	}
	for e, yielding := range r.yielding {
		if yielding {
			s.yielding = append(s.yielding, e)
		}
	}
	for i, stored := range r.contacts {
		l := &s.contacts[i]
		l.touch, l.direction, l.anchor, l.gap, l.closing = stored.Touch, stored.Direction, stored.Anchor, stored.Gap, stored.Closing
		l.committedTouch, l.committedDirection = l.touch, l.direction
	}
	s.restraint.checked = c.Increments > 0 && !s.model.Stabilise // the check builds the stabilisers
}

func (s *Solver) restoreHistories(rest snapshotReader, yielded []bool) bool {
	for i := range s.solids {
		e := &s.solids[i]
		if !yielded[i] {
			continue
		}
		if !e.material.yields() {
			return false
		}
		e.startHistory()
		if e.Yielded = true; !rest.decode(e.history.committed) {
			return false
		}
		for p := range e.Volumes {
			e.findDomain(p)
		}
	}
	return true
}

func (s *Solver) restoreLooseDOFs(rest snapshotReader, count int64) bool {
	for range count {
		var r looseRecord
		if !rest.decode(&r) || !finite(r.Displacement) {
			return false
		}
		s.loading.looseDOFs[dofAt(int(r.Index))] = looseDOF{r.Displacement, r.Displacement, r.Displacement}
	}
	return true
}
