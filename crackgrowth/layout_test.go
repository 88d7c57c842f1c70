package crackgrowth

import (
	"bytes"
	"fmt"
	"reflect"
	"slices"
	"testing"

	"github.com/tipfield/tipfield/crackgrowth/internal/checkpoint"
	"github.com/tipfield/tipfield/crackgrowth/internal/front"
	"github.com/tipfield/tipfield/mesh"
)

// leaves visits every number, flag and text under v, giving each list one item
// and each pointer a value on the way.
func leaves(v reflect.Value, name string, visit func(name string, leaf reflect.Value)) {
	if v.Type() == reflect.TypeFor[Front]() {
		visit(name, v)
		return
	}
	if v.Type() == reflect.TypeFor[*mesh.PartThrough]() || v.Type() == reflect.TypeFor[mesh.Use]() {
		return // the specimen shows them
	}
	switch v.Kind() {
	case reflect.Struct:
		for i := range v.NumField() {
			if field := v.Type().Field(i); field.IsExported() || field.Anonymous { // the others are the mesher's notes
				leaves(v.Field(i), name+"."+field.Name, visit)
			}
		}
	case reflect.Pointer:
		if v.IsNil() {
			v.Set(reflect.New(v.Type().Elem()))
		}
		leaves(v.Elem(), name, visit)
	case reflect.Slice, reflect.Array:
		if v.Len() == 0 {
			v.Set(reflect.MakeSlice(v.Type(), 1, 1))
		}
		for i := range v.Len() {
			leaves(v.Index(i), name, visit)
		}
	case reflect.Map, reflect.Func:
	default:
		visit(name, v)
	}
}

// bare is the least specimen that a front can lie in, and whose record has every field.
var bare = &mesh.Specimen{Path: []mesh.Row{{Nodes: make([]mesh.PathNode, 1)}}, Timings: make([]mesh.Timing, 2)}

// filled returns a value whose numbers count up from 1.
func filled[T any]() *T {
	value, count := new(T), 1
	leaves(reflect.ValueOf(value), "", func(_ string, leaf reflect.Value) {
		switch leaf.Kind() {
		case reflect.Struct:
			leaf.Set(reflect.ValueOf(front.Straight(bare, count)))
		case reflect.Bool:
			leaf.SetBool(true)
		case reflect.String:
			leaf.SetString("a")
		default:
			leaf.Set(reflect.ValueOf(count).Convert(leaf.Type()))
		}
		count++
	})
	return value
}

func TestTheLayoutHoldsEveryFieldOfARecord(t *testing.T) {
	var got record
	want := filled[record]()
	if !checkpoint.Decode(checkpoint.Encode(want.layout(bare)), got.layout(bare)) || !reflect.DeepEqual(&got, want) {
		t.Errorf("stored %+v, and read %+v", want, got)
	}
}

func TestTheIdentityHoldsEveryFieldOfAModel(t *testing.T) {
	idle := []string{".Growth.Free.Law.LinearSD", ".Growth.Free.Law.QuadraticSD", ".Growth.Free.Law.Correlation", ".Growth.Free.Law.Points",
		".Specimen.Columns.Nodes", ".Specimen.Columns.Halved", ".Specimen.Ribs.Place", ".Specimen.Ribs.Inner", ".Loading.Path", ".Specimen.Loads.Name", ".Specimen.Regions.Name", ".Specimen.Surface.Element", ".Specimen.Surface.Side",
		".Specimen.Mesh.Elements.Shape", ".Specimen.Mesh.NodeLabels", ".Specimen.Mesh.ElementLabels", ".Specimen.Mesh.Files", ".Specimen.Mesh.PlaneStrain"}
	model := filled[Model]()
	before := model.identity()
	leaves(reflect.ValueOf(model), "", func(name string, leaf reflect.Value) {
		old := reflect.ValueOf(leaf.Interface())
		if leaf.SetZero(); model.identity() == before && !slices.Contains(idle, name) {
			t.Errorf("%s does not count", name)
		}
		leaf.Set(old)
	})
}

func TestTheIdentityStaysTheSame(t *testing.T) {
	force, at := mesh.Nodal{DOF: mesh.DOF{Node: 1, Axis: 2}, Value: 3}, []mesh.PathNode{{Node: 4, Other: 5, Ahead: [3]float64{6, 7, 8}}}
	model := &Model{
		Specimen: &mesh.Specimen{
			Mesh:      &mesh.Mesh{Nodes: [][3]float64{{9, 10, 11}}, Elements: []mesh.Element{{Nodes: []int{12, 13}}}},
			Thickness: 14, Supports: []mesh.DOF{{Node: 15, Axis: 1}}, Ties: [][]mesh.Nodal{{force}}, Mirrors: []mesh.Mirror{{Axis: 1, At: 16}},
			Loads: []mesh.LoadPattern{{Forces: []mesh.Nodal{force}, Tractions: []mesh.FaceTraction{{Face: mesh.Face{Element: 17, Side: 3}}}}},
			Path:  []mesh.Row{{Crack: 18, Nodes: at}}, Start: 19, End: 20,
		},
		Material: hardeningAlloy, Friction: 21, Growth: &Growth{Cycles: 22, CriticalStrain: 23, MaxCycles: 24, Stills: 25},
		Loading: Loading{Blocks: []Block{{Min: 26, Max: 27, Cycles: 28, Advance: 29}}, Events: []Event{{Cycle: 30, Crack: 31, Ratio: 32, Level: 33}}},
	}
	if got := fmt.Sprintf("%.8x", model.identity()); got != "5e43f3972e466b17" {
		t.Errorf("the identity is now %s, so no stored checkpoint will be recognised", got)
	}
}

func FuzzRecord(f *testing.F) {
	f.Add(checkpoint.Encode(filled[record]().layout(bare)))
	f.Fuzz(func(t *testing.T, data []byte) {
		var r record
		if checkpoint.Decode(data, r.layout(bare)) && !bytes.HasPrefix(checkpoint.Encode(r.layout(bare)), data) {
			t.Errorf("read %+v, which is stored otherwise", r)
		}
	})
}
