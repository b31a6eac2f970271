"""All that is asked of Streamlit beyond its public API. Where a version lacks one, only that one thing is lost."""

from collections.abc import Callable
from functools import wraps
from importlib import import_module
from typing import Any, ParamSpec, TypeVar

P = ParamSpec("P")
T = TypeVar("T")


def _or_else(fallback: T) -> Callable[[Callable[P, T]], Callable[P, T]]:
    def softly(hook: Callable[P, T]) -> Callable[P, T]:
        @wraps(hook)
        def tried(*arguments: P.args, **options: P.kwargs) -> T:
            try:
                return hook(*arguments, **options)
            except (ImportError, AttributeError, TypeError, RuntimeError):
                return fallback

        return tried

    return softly


def _run() -> Any:
    return import_module("streamlit.runtime.scriptrunner").get_script_run_ctx()


def _server() -> Any:
    return import_module("streamlit.runtime").get_instance()


@_or_else(True)
def is_server_up() -> bool:
    return import_module("streamlit.runtime").exists()


@_or_else(False)
def is_going_back() -> bool:
    """Whether this run is for the browser's Back or Forward. Without it, they only change the page."""
    return _run().is_history_navigation


@_or_else(frozenset[str]())
def widgets_in_browser() -> frozenset[str]:
    """The keys of those whose values the browser sent for this run. Without it, all are sent again."""
    key_of = import_module("streamlit.runtime.state.common").user_key_from_element_id
    return frozenset(key_of(state.id) for state in _run().session_state.get_widget_states())


@_or_else(None)
def drop_upload(file_id: str) -> None:
    """Streamlit otherwise keeps it until the visit ends."""
    _run().uploaded_file_mgr.remove_file(_run().session_id, file_id)


@_or_else(0)
def upload_bytes_held() -> int:
    families = _server().uploaded_file_mgr.get_stats()
    return sum(getattr(stat, "byte_length", 0) for stats in families.values() for stat in stats)


@_or_else("")
def serve_json(content: bytes, place: str) -> str:
    """An address that holds a hash of the content, or nothing if there is none to be had."""
    return _server().media_file_mgr.add(content, "application/json", place).lstrip("/")
