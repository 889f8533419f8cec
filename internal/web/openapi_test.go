package web

import (
	"encoding/json"
	"fmt"
	"maps"
	"math"
	"net/http"
	"net/url"
	"path"
	"slices"
	"strconv"
	"strings"
	"testing"
)

// specification is the part of OpenAPI that the description uses.
type specification struct {
	Paths map[string]struct {
		Get struct {
			Summary    string
			Parameters []parameterSpec
			Responses  map[string]responseSpec
		}
	}
	Components struct {
		Schemas map[string]schema
	}
}

type parameterSpec struct {
	Name     string
	Required bool
	Schema   schema
}

type responseSpec struct {
	Content map[string]struct{ Schema schema }
}

type schema struct {
	Ref                  string `json:"$ref"`
	Type                 string
	Required, Enum       []string
	Properties           map[string]schema
	Items                *schema
	AdditionalProperties *schema
	MinItems, MaxItems   int
	Minimum, Maximum     *int
	Default              json.RawMessage
}

func readSpecification(t *testing.T) (spec specification) {
	t.Helper()
	data, err := json.Marshal(describeAPI(new(server).routes()))
	must(t, err)
	must(t, json.Unmarshal(data, &spec))
	return spec
}

func resolve[T any](ref string, inline T, components map[string]T) T {
	if ref == "" {
		return inline
	}
	return components[path.Base(ref)]
}

func (spec specification) parameters(route string) []parameterSpec {
	return spec.Paths[route].Get.Parameters
}

// check holds a reply against what is documented for its status and media type.
func (spec specification) check(route string, r reply) {
	r.t.Helper()
	response := spec.Paths[route].Get.Responses[strconv.Itoa(r.status)]
	kind, _, _ := strings.Cut(r.header.Get("Content-Type"), ";")
	if r.status != http.StatusOK && strings.Contains(r.body, `"code":""`) {
		r.t.Errorf("%s: %s has no code", r.path, r.body)
	}
	content, documented := response.Content[kind]
	if !documented {
		r.t.Errorf("%s: status %d with %s is not documented", r.path, r.status, kind)
		return
	}
	var value any = r.body
	if kind == "application/json" {
		value = decode[any](r)
	}
	if object, _ := value.(map[string]any); object["warnings"] != nil { // any answer may have them
		ending := map[string]any{"warnings": object["warnings"], "warning_codes": object["warning_codes"]}
		if faults := spec.faults("$", spec.Components.Schemas["Warned"], ending); faults == nil {
			maps.DeleteFunc(object, func(name string, _ any) bool { return ending[name] != nil })
		}
	}
	for _, fault := range spec.faults("$", content.Schema, value) {
		r.t.Errorf("%s: %s", r.path, fault)
	}
}

// faults is stricter than JSON Schema, in that a field must be documented.
func (spec specification) faults(place string, s schema, value any) (faults []string) {
	s = resolve(s.Ref, s, spec.Components.Schemas)
	fits := false
	switch value := value.(type) {
	case string:
		fits = s.Type == "string"
	case bool:
		fits = s.Type == "boolean"
	case float64:
		fits = s.Type == "number" || s.Type == "integer" && value == math.Trunc(value)
	case []any:
		fits = s.Type == "array" && len(value) >= s.MinItems && (s.MaxItems == 0 || len(value) <= s.MaxItems)
		for i := 0; fits && i < len(value); i++ {
			faults = append(faults, spec.faults(place+"[]", *s.Items, value[i])...)
		}
	case map[string]any:
		fits = s.Type == "object" && !slices.ContainsFunc(s.Required, func(name string) bool { return value[name] == nil })
		for name, field := range value {
			own, listed := s.Properties[name]
			if !listed && s.AdditionalProperties != nil {
				own = *s.AdditionalProperties
			}
			faults = append(faults, spec.faults(place+"."+name, own, field)...)
		}
	}
	if !fits {
		faults = append(faults, fmt.Sprintf("%s is %.80v, and its schema has type %q and requires %q", place, value, s.Type, s.Required))
	}
	return faults
}

func TestEveryRouteAndParameterIsDocumented(t *testing.T) {
	s, spec := startWith(t, library), readSpecification(t)
	s.get("/api/openapi.json").has(http.StatusOK, `"openapi":"3.1.0"`)
	delete(spec.Paths, "/api/openapi.json")
	delete(spec.Paths, "/api/site")
	if routes, documented := slices.Sorted(maps.Keys(s.answers)), slices.Sorted(maps.Keys(spec.Paths)); !slices.Equal(routes, documented) {
		t.Errorf("the routes are %q, and %q are documented", routes, documented)
	}
	for route, answer := range s.answers {
		read, documented, empty := map[string]bool{}, map[string]bool{}, newParameters(nil, s.index)
		_, _ = answer(t.Context(), empty) // some fail, but only after reading all
		for name := range empty.read {
			read[name] = true
		}
		for _, p := range spec.parameters(route) {
			documented[p.Name] = true
		}
		if !maps.Equal(read, documented) {
			t.Errorf("%s reads %v, and %v are documented", route, read, documented)
		}
	}
}

// trials returns values at the edges of what a schema allows, and just beyond.
func (s schema) trials() (good, bad []string) {
	switch {
	case s.Type == "boolean":
		return []string{"true", "false"}, []string{"perhaps"}
	case s.Enum != nil:
		return s.Enum, []string{"other"}
	}
	for step, limit := range map[int]*int{-1: s.Minimum, 1: s.Maximum} {
		if limit != nil {
			good, bad = append(good, strconv.Itoa(*limit)), append(bad, strconv.Itoa(*limit+step))
		}
	}
	return good, bad
}

func TestParametersKeepToTheirSchemas(t *testing.T) {
	// Enough documents and words that a wrong default would show.
	documents := map[string]string{"a": strings.Repeat("el mar azul canta y la casa calla ", 1000)}
	for i := range 2 * defaultRows {
		documents[fmt.Sprintf("d\xff%d", i)] = fmt.Sprintf("uno dos tres m%[1]d m%[1]d m%[1]d v%[1]d v%[1]d v%[1]d", i)
	}
	s, spec := startWith(t, documents), readSpecification(t)
	for route := range s.answers {
		s := s
		if route == "/api/sketch" { // it needs dependencies
			s, _ = studySite(t)
		}
		for _, p := range spec.parameters(route) {
			with := func(value string) reply {
				t.Helper()
				values := url.Values{"q": {"m*"}, "id": {"a"}}
				if p.Name == "n" && *p.Schema.Maximum == maxExport {
					values.Set("format", "csv")
				}
				if route == "/api/keywords" {
					values.Set("where", "NOT path:a")
				}
				if p.Name == "cql" {
					values.Set("q", `"mar"`)
				}
				if p.Name == "cql" && route == "/api/ngrams" { // its word cannot be CQL
					values.Del("q")
				}
				values.Set(p.Name, value)
				r := s.get(route + "?" + values.Encode())
				spec.check(route, r)
				return r
			}
			good, bad := p.Schema.trials()
			for _, value := range good {
				with(value).has(http.StatusOK)
			}
			for _, value := range bad {
				with(value).has(http.StatusBadRequest, p.Name)
			}
			if p.Required {
				with("").has(http.StatusBadRequest)
			}
			if p.Schema.Default != nil && with(strings.Trim(string(p.Schema.Default), `"`)).body != with("").body {
				t.Errorf("%s: the default of %s is not %s", route, p.Name, p.Schema.Default)
			}
		}
	}
}

func TestEmptyAnswersAndErrorsKeepToTheirSchemas(t *testing.T) {
	spec := readSpecification(t)
	for _, documents := range []map[string]string{library, {"a.txt": ""}, {}} {
		s := startWith(t, documents)
		for route := range s.answers {
			for _, query := range []string{"", "q=cassa&id=a.txt", "q=zzzzzz&id=none", "q=(&id=a.txt", "q=-mar&id=a.txt", "q=path:a.txt", "q=mar|casa"} {
				spec.check(route, s.get(route+"?"+query))
			}
			spec.check(route, s.send(http.MethodGet, "other.example", route).has(http.StatusForbidden))
		}
	}
}
