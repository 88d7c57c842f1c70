package crackgrowth

import (
	"bytes"
	"context"
	"crypto/sha256"
	"encoding/json"
	"errors"
	"flag"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/tipfield/tipfield/crackgrowth/internal/checkpoint"
	"github.com/tipfield/tipfield/internal/fault"
	"github.com/tipfield/tipfield/mesh"
)

func encode(t *testing.T, s *Solution) string {
	t.Helper()
	text, err := json.Marshal(s)
	if err != nil {
		t.Fatal(err)
	}
	return string(text)
}

func TestResumingGivesTheSameBytes(t *testing.T) {
	defer func(usual int) { keepEvery = usual }(keepEvery)
	keepEvery = 20_000 // every few increments, so that every phase gets its turn
	loading := Loading{Blocks: []Block{{Min: -5, Max: 80}}, Events: []Event{{Crack: 20.04, Ratio: 1.3}}}
	checkResuming(t, smallCT(t, hardeningAlloy, 3, loading, Growth{CriticalStrain: 0.25}))
	keepEvery *= 3
	checkResuming(t, smallSolid(t, 8))
}

// smallSolid grows a crack through three elements.
func smallSolid(t *testing.T, layers int) *Model {
	f := mesh.Flat{Width: 16, Height: 12, Thickness: 1, Crack: 3, Advance: 0.6, Element: 0.2, Reach: 2, State: mesh.Solid, Layers: layers}
	return &Model{Specimen: build(t, mesh.MiddleTension, f), Material: hardeningAlloy, Loading: constant(0, 1800), Growth: &Growth{Cycles: 1}, Increments: 4}
}

func checkResuming(t *testing.T, model *Model) {
	t.Helper()
	want := encode(t, simulate(t, model))

	settings := Settings{Checkpoint: filepath.Join(t.TempDir(), "checkpoint.bin"), Resume: true}
	for interruptions := range 500 {
		ctx, cancel := context.WithCancel(t.Context())
		increments, announced := 0, 0
		settings.Advanced = func(Advance, Loop) error { announced++; return nil }
		settings.Progress = func(int, int) {
			if increments++; increments > 15 {
				cancel()
			}
		}
		s, err := Simulate(ctx, model, &settings)
		cancel()
		if errors.Is(err, context.Canceled) {
			continue
		}
		if err != nil || interruptions < 3 || announced != 3 || encode(t, s) != want {
			t.Fatalf("after %d interruptions and %d releases the solution differs: %v", interruptions, announced, err)
		}
		if s, err = Simulate(t.Context(), model, &settings); err != nil || encode(t, s) != want {
			t.Fatalf("resuming a finished run differs: %v", err)
		}
		return
	}
	t.Fatal("the run makes no headway")
}

func TestUnusableCheckpointsAreRefused(t *testing.T) {
	model := smallCT(t, elasticAlloy, 1, constant(0, 50), Growth{Cycles: 1})
	settings := &Settings{Checkpoint: filepath.Join(t.TempDir(), "checkpoint.bin"), Resume: true}
	if _, err := Simulate(t.Context(), model, settings); err != nil {
		t.Fatal(err)
	}
	refused := func(why string) {
		t.Helper()
		if _, err := Simulate(t.Context(), model, settings); !fault.Is(err) || !strings.Contains(err.Error(), why) {
			t.Errorf("got %v, want a fault with %q", err, why)
		}
	}
	model.Loading = constant(0, 51)
	refused("another case")

	model.Loading = constant(0, 50)
	whole, err := os.ReadFile(settings.Checkpoint)
	if err != nil {
		t.Fatal(err)
	}
	flipped := append([]byte(nil), whole...)
	flipped[len(flipped)/2] ^= 1
	for _, content := range [][]byte{nil, whole[:40], whole[:len(whole)-1], flipped} {
		if err := os.WriteFile(settings.Checkpoint, content, 0o600); err != nil {
			t.Fatal(err)
		}
		refused("damaged")
	}
	k := newKeeper(model, model, settings.Checkpoint)
	for _, stored := range [][]byte{[]byte("no record"), checkpoint.Encode((&record{Front: model.First().Shifted(1000)}).layout(model.Specimen))} {
		if err := checkpoint.Write(k.path, k.identity, checkpoint.Content{Record: stored}); err != nil {
			t.Fatal(err)
		}
		refused("another version")
	}
	if err := os.WriteFile(settings.Checkpoint, []byte("cycles,crack\n0,5\n"), 0o600); err != nil {
		t.Fatal(err)
	}
	refused("another kind of file")
	settings.Resume = false
	if _, err := Simulate(t.Context(), model, settings); err != nil {
		t.Errorf("starting afresh: %v", err)
	}
}

var update = flag.Bool("update", false, "write the stored checkpoints that are missing")

// These must go on being understood. After a change to what is stored, add another with -update.
func TestStoredCheckpointsResume(t *testing.T) {
	f := mesh.Flat{Width: 20, Height: 20, Thickness: 1, Crack: 4, Advance: 1.5, Element: 0.5, Reach: 2}
	model := &Model{Specimen: build(t, mesh.MiddleTension, f), Material: hardeningAlloy, Loading: constant(0, 2500), Growth: &Growth{Cycles: 1}, Increments: 2}
	checkStored(t, "testdata/checkpoint-1.bin", model)

	f.Width, f.Height, f.Crack, f.State, f.Layers = 16, 8, 3, mesh.Solid, 6
	model.Specimen, model.Loading = build(t, mesh.MiddleTension, f), constant(0, 1800)
	checkStored(t, "testdata/checkpoint-1-smooth-columns.bin", model)
}

func checkStored(t *testing.T, stored string, model *Model) {
	t.Helper()
	if _, err := os.Stat(stored); *update && err != nil {
		defer func(usual int) { keepEvery = usual }(keepEvery)
		keepEvery = 1
		halfway := errors.New("halfway")
		_, err := Simulate(t.Context(), model, &Settings{Checkpoint: stored, Advanced: func(a Advance, _ Loop) error {
			if a.Cycles == 2 {
				return halfway
			}
			return nil
		}})
		if !errors.Is(err, halfway) {
			t.Fatal(err)
		}
	}

	// The model's identity depends on the last bits of its coordinates, which
	// differ between kinds of CPU, so the content is stored anew under this one's.
	file, err := os.ReadFile(stored)
	if err != nil {
		t.Fatal(err)
	}
	_, identity, _ := bytes.Cut(file, []byte("\n"))
	content, err := checkpoint.Read(stored, [sha256.Size]byte(identity))
	if err != nil {
		t.Fatal(err)
	}
	k := newKeeper(model, model, filepath.Join(t.TempDir(), "checkpoint.bin"))
	if err := checkpoint.Write(k.path, k.identity, *content); err != nil {
		t.Fatal(err)
	}

	first := -1
	resumed, err := Simulate(t.Context(), model, &Settings{Checkpoint: k.path, Resume: true, Progress: func(done, _ int) {
		if first < 0 {
			first = done
		}
	}})
	if err != nil || first < 1 {
		t.Fatalf("resumed after %d cycles: %v", first, err)
	}
	unbroken := simulate(t, model)
	near(t, "J", resumed.Peak.J, unbroken.Peak.J, 1e-3)
	for i, a := range unbroken.Advances {
		near(t, "plastic CTOD range", resumed.Advances[i].PlasticCTODRange, a.PlasticCTODRange, 5e-3)
	}
	for k, value := range resumed.Advances[0].values() { // as stored
		near(t, "a value of the first release", *value, *unbroken.Advances[0].values()[k], 5e-3)
	}
}
