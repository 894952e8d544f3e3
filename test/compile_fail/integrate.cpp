#include <adomian/sensitivities.hpp>

#include <array>

#ifdef CASE_INTEGER_STATE
// first error: write 1.0 instead of 1
auto const r = adomian::integrate([](auto, auto const& y) { return std::array{y[1], -y[0]}; }, std::array{1, 0}, 0, 1);
#endif

#ifdef CASE_TIME_LEFT_OUT
// first error: write the right-hand side as [](auto t, auto const& y)
auto const r = adomian::integrate([](auto y) { return -y; }, 1.0, 0.0, 1.0);
#endif

#ifdef CASE_TOO_FEW_SLOPES
// first error: one value for each component of the state
auto const r = adomian::integrate([](auto, auto const& y) { return y[1]; }, std::array{1.0, 0.0}, 0.0, 1.0);
#endif

#ifdef CASE_ACTION_WITHOUT_STATE
// first error: write an event's action as [](auto t, auto& y)
auto const s = adomian::stepper([](auto, auto y) { return -y; }, 1.0, 0.0,
                                adomian::event([](auto t, auto) { return t - 1; }, [](double) {}));
#endif

#ifdef CASE_NO_PARAMETERS_TO_SET
// first error: needs a callable that was made by with_parameters
void set() {
  adomian::stepper([](auto, auto y) { return -y; }, 1.0, 0.0).set_parameters({});
}
#endif

#ifdef CASE_ODEINT_FORM_WITH_PLAIN_TIME
// first error: all three are generic
auto const r = adomian::integrate(adomian::odeint_form([](auto y, auto& dydt, double) { dydt = y; }), 1.0, 0.0, 1.0);
#endif

#ifdef CASE_PERTURBED_ACTION_WITH_PLAIN_TIME
// first error: the time of a terminal event is perturbed too
auto const r = adomian::integrate_sensitivities(
    [](auto, auto y) { return -y; }, 1.0, 0.0, 1.0,
    adomian::terminal_event([](auto, auto y) { return y - 0.5; }, [](double t, auto& y) { y = t; }));
#endif

#ifdef CASE_SHOOTING_CONDITION_ON_PLAIN_NUMBERS
// first error: write the conditions of shoot as [](auto const& end)
auto const r = adomian::shoot([](auto, auto y) { return -y; }, 1.0, 0, 1, {.state = {0}}, [](double y) { return y; });
#endif
