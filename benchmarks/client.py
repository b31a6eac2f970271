"""A visitor without a browser: it speaks Streamlit's websocket protocol to a server of our own on loopback."""

import json
import socket
import time
from typing import Any

import requests
from streamlit.proto.BackMsg_pb2 import BackMsg
from streamlit.proto.ForwardMsg_pb2 import ForwardMsg
from streamlit.proto.WidgetStates_pb2 import WidgetState
from websockets.sync.client import connect


class Client:
    def __init__(self, address: str, query: str = "") -> None:
        self.address, self.query, self.page = address, query, ""
        self.http = requests.Session()
        self.http.get(f"{address}/_stcore/health", timeout=60)
        self.token = self.http.cookies.get("_streamlit_xsrf", "")
        self.socket = connect(
            f"{address.replace('http', 'ws')}/_stcore/stream",
            subprotocols=["streamlit", self.token],
            additional_headers={"Cookie": f"_streamlit_xsrf={self.token}"},
            max_size=None,
            compression=None,
            open_timeout=60,
        ).__enter__()
        self.elements: list[Any] = []
        self.session, self.received_bytes = "", 0
        self.map_s = 0.0  # when the last rerun's map arrived

    def _receive(self) -> ForwardMsg:
        # Else the last small message of a rerun waits 40 ms for our acknowledgement, which hides the work.
        self.socket.socket.setsockopt(socket.IPPROTO_TCP, socket.TCP_QUICKACK, 1)
        data = self.socket.recv(timeout=120)
        self.received_bytes += len(data)
        return ForwardMsg.FromString(data)

    def rerun(self, *states: WidgetState) -> float:
        """Seconds until the page is complete. Nothing is claimed as cached, so every element is sent."""
        request = BackMsg()
        request.rerun_script.query_string, request.rerun_script.page_name = self.query, self.page
        request.rerun_script.widget_states.widgets.extend(states)
        self.received_bytes, start = 0, time.perf_counter()
        self.socket.send(request.SerializeToString())
        while True:
            message = self._receive()
            kind = message.WhichOneof("type")
            if kind == "new_session":
                self.elements, self.session = [], message.new_session.initialize.session_id
            elif kind == "page_info_changed":
                self.query = message.page_info_changed.query_string
            elif kind == "delta" and message.delta.HasField("new_element"):
                self.elements.append(message.delta.new_element)
                if message.delta.new_element.HasField("bidi_component"):
                    self.map_s = time.perf_counter() - start
            elif kind == "script_finished" and message.script_finished != ForwardMsg.FINISHED_EARLY_FOR_RERUN:
                assert not self.find("exception"), self.find("exception")
                return time.perf_counter() - start

    def find(self, kind: str, label: str = "") -> list[Any]:
        found = [getattr(element, kind) for element in self.elements if element.HasField(kind)]
        return [each for each in found if getattr(each, "label", "").startswith(label)]

    def window(self, preset: str) -> float:
        state = WidgetState(id=self.find("button_group", "Time after")[0].id)
        state.string_array_value.data.append(preset)
        return self.rerun(state)

    def window_end(self, days: float) -> float:
        return self.rerun(WidgetState(id=self.find("number_input", "To")[0].id, double_value=days))

    def scenario(self, name: str) -> float:
        return self.rerun(WidgetState(id=self.find("selectbox", "Mainshock")[0].id, string_value=name))

    def magnitude(self, value: float) -> float:
        return self.rerun(WidgetState(id=self.find("number_input", "Magnitude")[0].id, double_value=value))

    def click(self, lon: float, lat: float) -> float:
        own = WidgetState(id=self.find("bidi_component")[-1].id, json_value="{}")
        event = json.dumps([{"event": "site", "value": [lon, lat]}])
        return self.rerun(own, WidgetState(id=f"$$STREAMLIT_INTERNAL_KEY_{own.id}__events", json_trigger_value=event))

    def upload(self, content: bytes) -> None:
        """To the page's first upload box."""
        request = BackMsg()
        request.file_urls_request.session_id = self.session
        request.file_urls_request.file_names.append("upload.csv")
        self.socket.send(request.SerializeToString())
        while not (message := self._receive()).HasField("file_urls_response"):
            pass
        urls = message.file_urls_response.file_urls[0]
        files, headers = {"file": ("upload.csv", content)}, {"X-Xsrftoken": self.token}
        self.http.put(self.address + urls.upload_url, files=files, headers=headers, timeout=60).raise_for_status()
        state = WidgetState(id=self.find("file_uploader")[0].id)
        state.file_uploader_state_value.uploaded_file_info.add(name="upload.csv", file_id=urls.file_id, file_urls=urls)
        self.rerun(state)

    def text(self) -> str:
        """The page's paragraphs and its map's data."""
        return "".join(html.body for html in self.find("html")) + "".join(c.json for c in self.find("bidi_component"))
