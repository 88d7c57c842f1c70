package deck_test

import (
	"encoding/json"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"testing"
)

// firstRelease is the commit that the present code is measured against.
const firstRelease = "8ef7a2a"

func buildRelease(b *testing.B) string {
	b.Helper()
	source, dir := b.TempDir(), b.TempDir()
	archive, binary := filepath.Join(dir, "source.tar"), filepath.Join(dir, "tipfield")
	for _, args := range [][]string{
		{"git", "-C", "../..", "archive", "-o", archive, firstRelease},
		{"tar", "-xf", archive, "-C", source},
		{"go", "build", "-C", source, "-trimpath", "-o", binary, "./cmd/tipfield"},
	} {
		if log, err := exec.CommandContext(b.Context(), args[0], args[1:]...).CombinedOutput(); err != nil {
			b.Fatalf("%v: %v\n%s", args, err, log)
		}
	}
	return binary
}

// problem is a case, or without a text the reference deck of its name. It is run
// several times unless it is long, and the middle time counts.
type problem struct {
	name, text string
	runs       int
}

func closureProblem(layers int) string {
	return "material: {young: 66400, poisson: 0.33, isotropic: {law: table, points: [[344.75, 0], [1343.55, 1]]}}\n" +
		fmt.Sprintf("specimen: {kind: mt, width: 160, height: 400, thickness: 4, crack: 17, state: solid, layers: %d}\n", layers) +
		"load: {delta_k: 20, ratio: 0}\ngrowth: {advance: 4, element: 0.1, cycles: 1}\n"
}

func wakeProblem(releases int) string {
	return "material: ss304l\nspecimen: {kind: ct, width: 50, thickness: 2, crack: 15}\nload: {delta_k: 15, ratio: 0.1}\n" +
		fmt.Sprintf("growth: {advance: %.2f, element: 0.04, cycles: 2}\n", 0.04*float64(releases))
}

var (
	quickProblems = []problem{
		{"ct-release", "", 21},
		{"tube-release", "", 7},
		{"wake-25", wakeProblem(25), 7},
		{"wake-250", wakeProblem(250), 3},
		{"borges", "material: aa2024-t351\nspecimen: {kind: ct, width: 50, thickness: 0.1, crack: 21.5, state: plane-strain}\n" +
			"load: {min: 4.17, max: 41.67}\ngrowth: {advance: 1.272, element: 8 um, cycles: 5}\n", 3},
		{"solid-16", closureProblem(16), 1},
	}
	otherProblems = []problem{
		{"solid-12", closureProblem(12), 1},
		{"solid-ct", "material: ss304l\nspecimen: {kind: ct, width: 50, thickness: 2, crack: 15, state: solid, layers: 12}\n" +
			"load: {delta_k: 15, ratio: 0.1}\ngrowth: {advance: 0.8, element: 0.04, cycles: 2}\n", 1},
		{"solid-24", "material: ss304l\nspecimen: {kind: ct, width: 50, thickness: 3, crack: 20, state: solid, layers: 24}\n" +
			"load: {delta_k: 12, ratio: 0.1}\ngrowth: {advance: 0.4, element: 0.05, cycles: 1}\n", 1},
		{"solid-reversed", "material: aa2024-t351\nspecimen: {kind: mt, width: 160, thickness: 1.5, crack: 15, state: solid, layers: 14}\n" +
			"load: {max: 16 kN, ratio: -0.3}\ngrowth: {advance: 1, element: 0.05, cycles: 1}\n", 1},
		{"mt-reversed", "material: aa2024-t351\nspecimen: {kind: mt, width: 160, thickness: 2, crack: 15}\n" +
			"load: {max: 16 kN, ratio: -0.5}\ngrowth: {advance: 6, element: 0.04, cycles: 2}\n", 1},
		{"tube", "material: ss304l\nspecimen: {kind: tube, diameter: 26.7, wall: 2.11, length: 160, half_angle: 30, layers: 3}\n" +
			"load: {max: 14 kN, ratio: 0.1}\ngrowth: {advance: 1.5, element: 0.1, cycles: 2}\n", 1},
	}
)

// BenchmarkAgainstRelease builds the first release from git, and runs it and the present code
// in turn, on all cores and from start to exit. Both sets together take about six minutes.
//
//	go test ./fem/deck -run - -bench AgainstRelease/quick -benchtime 1x -timeout 1h
func BenchmarkAgainstRelease(b *testing.B) {
	binaries := [2]string{buildRelease(b), buildTipfield(b)}
	for i, problems := range [][]problem{quickProblems, otherProblems} {
		b.Run([]string{"quick", "other"}[i], func(b *testing.B) {
			for _, p := range problems {
				b.Run(p.name, func(b *testing.B) { p.compare(b, binaries) })
			}
		})
	}
}

func (p problem) compare(b *testing.B, binaries [2]string) {
	command, path := "run", filepath.Join(b.TempDir(), "case.yaml")
	if p.text == "" {
		command, path = "solve", unpacked(b, p.name)
	} else if err := os.WriteFile(path, []byte(p.text), 0o600); err != nil {
		b.Fatal(err)
	}
	var times [2][]float64
	var memory [2]float64
	var outs [2]string
	for b.Loop() {
		for range p.runs {
			for i, binary := range binaries {
				outs[i] = b.TempDir()
				seconds, megabytes := measure(b, exec.CommandContext(b.Context(), binary, command, path, "--out", outs[i]))
				times[i], memory[i] = append(times[i], seconds), max(memory[i], megabytes)
			}
		}
	}
	b.ReportMetric(0, "ns/op")
	middle := len(times[0]) / 2
	for i, version := range []string{"release", "now"} {
		slices.Sort(times[i])
		b.ReportMetric(times[i][middle], version+"-s")
		b.ReportMetric(memory[i], version+"-MB")
		if p.text != "" {
			b.ReportMetric(lastOpening(b, outs[i]), version+"-opening")
		}
	}
	b.ReportMetric(times[0][middle]/times[1][middle], "times-as-fast")
}

func lastOpening(b *testing.B, out string) float64 {
	b.Helper()
	var result struct {
		Simulation struct{ Advances []struct{ Opening float64 } }
	}
	content, err := os.ReadFile(filepath.Join(out, "result.json"))
	if err == nil {
		err = json.Unmarshal(content, &result)
	}
	if err != nil || len(result.Simulation.Advances) == 0 {
		b.Fatalf("%s has no advances: %v", out, err)
	}
	return result.Simulation.Advances[len(result.Simulation.Advances)-1].Opening
}
