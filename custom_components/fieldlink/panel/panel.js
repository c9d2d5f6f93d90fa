/*! Fieldlink's panel, built from frontend/. Do not edit it.
 * With Lit (BSD-3-Clause, Google LLC), uPlot (MIT, Leon Sorokin)
 * and Material Design Icons (Apache-2.0, Pictogrammers). */
var ze=Object.defineProperty;var Qe=Object.getOwnPropertyDescriptor;var E=(C,e,H,V)=>{for(var L=V>1?void 0:V?Qe(e,H):e,r=C.length-1,t;r>=0;r--)(t=C[r])&&(L=(V?t(e,H,L):t(L))||L);return V&&L&&ze(e,H,L),L};var t7="M12,5A3.5,3.5 0 0,0 8.5,8.5A3.5,3.5 0 0,0 12,12A3.5,3.5 0 0,0 15.5,8.5A3.5,3.5 0 0,0 12,5M12,7A1.5,1.5 0 0,1 13.5,8.5A1.5,1.5 0 0,1 12,10A1.5,1.5 0 0,1 10.5,8.5A1.5,1.5 0 0,1 12,7M5.5,8A2.5,2.5 0 0,0 3,10.5C3,11.44 3.53,12.25 4.29,12.68C4.65,12.88 5.06,13 5.5,13C5.94,13 6.35,12.88 6.71,12.68C7.08,12.47 7.39,12.17 7.62,11.81C6.89,10.86 6.5,9.7 6.5,8.5C6.5,8.41 6.5,8.31 6.5,8.22C6.2,8.08 5.86,8 5.5,8M18.5,8C18.14,8 17.8,8.08 17.5,8.22C17.5,8.31 17.5,8.41 17.5,8.5C17.5,9.7 17.11,10.86 16.38,11.81C16.5,12 16.63,12.15 16.78,12.3C16.94,12.45 17.1,12.58 17.29,12.68C17.65,12.88 18.06,13 18.5,13C18.94,13 19.35,12.88 19.71,12.68C20.47,12.25 21,11.44 21,10.5A2.5,2.5 0 0,0 18.5,8M12,14C9.66,14 5,15.17 5,17.5V19H19V17.5C19,15.17 14.34,14 12,14M4.71,14.55C2.78,14.78 0,15.76 0,17.5V19H3V17.07C3,16.06 3.69,15.22 4.71,14.55M19.29,14.55C20.31,15.22 21,16.06 21,17.07V19H24V17.5C24,15.76 21.22,14.78 19.29,14.55M12,16C13.53,16 15.24,16.5 16.23,17H7.77C8.76,16.5 10.47,16 12,16Z";var o6="M13.07 10.41A5 5 0 0 0 13.07 4.59A3.39 3.39 0 0 1 15 4A3.5 3.5 0 0 1 15 11A3.39 3.39 0 0 1 13.07 10.41M5.5 7.5A3.5 3.5 0 1 1 9 11A3.5 3.5 0 0 1 5.5 7.5M7.5 7.5A1.5 1.5 0 1 0 9 6A1.5 1.5 0 0 0 7.5 7.5M16 17V19H2V17S2 13 9 13 16 17 16 17M14 17C13.86 16.22 12.67 15 9 15S4.07 16.31 4 17M15.95 13A5.32 5.32 0 0 1 18 17V19H22V17S22 13.37 15.94 13Z";var u0="M15,4A4,4 0 0,0 11,8A4,4 0 0,0 15,12A4,4 0 0,0 19,8A4,4 0 0,0 15,4M15,5.9C16.16,5.9 17.1,6.84 17.1,8C17.1,9.16 16.16,10.1 15,10.1A2.1,2.1 0 0,1 12.9,8A2.1,2.1 0 0,1 15,5.9M4,7V10H1V12H4V15H6V12H9V10H6V7H4M15,13C12.33,13 7,14.33 7,17V20H23V17C23,14.33 17.67,13 15,13M15,14.9C17.97,14.9 21.1,16.36 21.1,17V18.1H8.9V17C8.9,16.36 12,14.9 15,14.9Z";var a6="M10,13C9.65,13.59 9.36,14.24 9.19,14.93C6.5,15.16 3.9,16.42 3.9,17V18.1H9.2C9.37,18.78 9.65,19.42 10,20H2V17C2,14.34 7.33,13 10,13M10,4A4,4 0 0,1 14,8C14,8.91 13.69,9.75 13.18,10.43C12.32,10.75 11.55,11.26 10.91,11.9L10,12A4,4 0 0,1 6,8A4,4 0 0,1 10,4M10,5.9A2.1,2.1 0 0,0 7.9,8A2.1,2.1 0 0,0 10,10.1A2.1,2.1 0 0,0 12.1,8A2.1,2.1 0 0,0 10,5.9M15.5,12C18,12 20,14 20,16.5C20,17.38 19.75,18.21 19.31,18.9L22.39,22L21,23.39L17.88,20.32C17.19,20.75 16.37,21 15.5,21C13,21 11,19 11,16.5C11,14 13,12 15.5,12M15.5,14A2.5,2.5 0 0,0 13,16.5A2.5,2.5 0 0,0 15.5,19A2.5,2.5 0 0,0 18,16.5A2.5,2.5 0 0,0 15.5,14Z";var M6="M6,6.9L3.87,4.78L5.28,3.37L7.4,5.5L6,6.9M13,1V4H11V1H13M20.13,4.78L18,6.9L16.6,5.5L18.72,3.37L20.13,4.78M4.5,10.5V12.5H1.5V10.5H4.5M19.5,10.5H22.5V12.5H19.5V10.5M6,20H18A2,2 0 0,1 20,22H4A2,2 0 0,1 6,20M12,5A6,6 0 0,1 18,11V19H6V11A6,6 0 0,1 12,5M12,7A4,4 0 0,0 8,11V17H16V11A4,4 0 0,0 12,7Z";var _4="M11,15H13V17H11V15M11,7H13V13H11V7M12,2C6.47,2 2,6.5 2,12A10,10 0 0,0 12,22A10,10 0 0,0 22,12A10,10 0 0,0 12,2M12,20A8,8 0 0,1 4,12A8,8 0 0,1 12,4A8,8 0 0,1 20,12A8,8 0 0,1 12,20Z";var n6="M11,4H13V16L18.5,10.5L19.92,11.92L12,19.84L4.08,11.92L5.5,10.5L11,16V4Z";var s6="M20,11V13H8L13.5,18.5L12.08,19.92L4.16,12L12.08,4.08L13.5,5.5L8,11H20Z";var d6="M13,20H11V8L5.5,13.5L4.08,12.08L12,4.16L19.92,12.08L18.5,13.5L13,8V20Z";var l6="M14 20H6V6H14M14.67 4H13V2H7V4H5.33C4.6 4 4 4.6 4 5.33V20.67C4 21.4 4.6 22 5.33 22H14.67C15.4 22 16 21.4 16 20.67V5.33C16 4.6 15.4 4 14.67 4M21 7H19V13H21V8M21 15H19V17H21V15Z";var m6="M11 16H13V18H11V16M11 10H13V14H11V10M19 3H18V1H16V3H8V1H6V3H5C3.9 3 3 3.9 3 5V19C3 20.1 3.9 21 5 21H19C20.1 21 21 20.1 21 19V5C21 3.9 20.1 3 19 3M19 5V7H5V5H19M5 19V9H19V19H5Z";var r7="M12 2C6.5 2 2 6.5 2 12S6.5 22 12 22 22 17.5 22 12 17.5 2 12 2M12 20C7.59 20 4 16.41 4 12S7.59 4 12 4 20 7.59 20 12 16.41 20 12 20M16.59 7.58L10 14.17L7.41 11.59L6 13L10 17L18 9L16.59 7.58Z";var i7="M15.41,16.58L10.83,12L15.41,7.41L14,6L8,12L14,18L15.41,16.58Z";var R3="M8.59,16.58L13.17,12L8.59,7.41L10,6L16,12L10,18L8.59,16.58Z";var A6="M12,8A4,4 0 0,1 16,12A4,4 0 0,1 12,16A4,4 0 0,1 8,12A4,4 0 0,1 12,8M12,10A2,2 0 0,0 10,12A2,2 0 0,0 12,14A2,2 0 0,0 14,12A2,2 0 0,0 12,10M10,22C9.75,22 9.54,21.82 9.5,21.58L9.13,18.93C8.5,18.68 7.96,18.34 7.44,17.94L4.95,18.95C4.73,19.03 4.46,18.95 4.34,18.73L2.34,15.27C2.21,15.05 2.27,14.78 2.46,14.63L4.57,12.97L4.5,12L4.57,11L2.46,9.37C2.27,9.22 2.21,8.95 2.34,8.73L4.34,5.27C4.46,5.05 4.73,4.96 4.95,5.05L7.44,6.05C7.96,5.66 8.5,5.32 9.13,5.07L9.5,2.42C9.54,2.18 9.75,2 10,2H14C14.25,2 14.46,2.18 14.5,2.42L14.87,5.07C15.5,5.32 16.04,5.66 16.56,6.05L19.05,5.05C19.27,4.96 19.54,5.05 19.66,5.27L21.66,8.73C21.79,8.95 21.73,9.22 21.54,9.37L19.43,11L19.5,12L19.43,13L21.54,14.63C21.73,14.78 21.79,15.05 21.66,15.27L19.66,18.73C19.54,18.95 19.27,19.04 19.05,18.95L16.56,17.95C16.04,18.34 15.5,18.68 14.87,18.93L14.5,21.58C14.46,21.82 14.25,22 14,22H10M11.25,4L10.88,6.61C9.68,6.86 8.62,7.5 7.85,8.39L5.44,7.35L4.69,8.65L6.8,10.2C6.4,11.37 6.4,12.64 6.8,13.8L4.68,15.36L5.43,16.66L7.86,15.62C8.63,16.5 9.68,17.14 10.87,17.38L11.24,20H12.76L13.13,17.39C14.32,17.14 15.37,16.5 16.14,15.62L18.57,16.66L19.32,15.36L17.2,13.81C17.6,12.64 17.6,11.37 17.2,10.2L19.31,8.65L18.56,7.35L16.15,8.39C15.38,7.5 14.32,6.86 13.12,6.62L12.75,4H11.25Z";var o7="M16.79,23C16.37,22.83 16.07,22.45 16,22C15.95,21.74 16,21.56 16.4,20.84C17.9,18.14 18.67,15.09 18.63,12C18.67,9 17.94,6.07 16.5,3.44C16.29,3 16.1,2.58 15.94,2.13C16,1.75 16.19,1.4 16.5,1.19C16.95,0.95 17.5,1 17.91,1.28C18.19,1.64 18.43,2 18.63,2.42C19.71,4.5 20.44,6.7 20.8,9C21.03,10.81 21.06,12.65 20.89,14.47C20.58,16.81 19.89,19.07 18.83,21.18C18.19,22.46 17.83,23 17.45,23C17.37,23 17.28,23 17.2,23C17.06,23 16.93,23 16.79,23V23M12.43,20.79C11.86,20.63 11.5,20.05 11.62,19.47C11.62,19.35 11.93,18.8 12.21,18.24C13.39,15.97 13.9,13.41 13.67,10.86C13.53,9.03 13,7.25 12.13,5.64C11.5,4.38 11.46,4.18 11.83,3.64C12.27,3.15 13,3.08 13.54,3.5C14.26,4.56 14.83,5.72 15.25,6.94C16.53,10.73 16.33,14.86 14.69,18.5C13.85,20.39 13.26,21 12.43,20.74V20.79M7.93,18.56C7.57,18.4 7.3,18.08 7.2,17.7C7.2,17.5 7.2,17.24 7.65,16.44C9.14,13.74 9.14,10.46 7.65,7.76C7,6.5 7,6.24 7.53,5.76C7.72,5.54 8,5.43 8.3,5.47C8.94,5.47 9.3,5.78 9.84,6.91C10.69,8.47 11.13,10.22 11.12,12C11.16,13.81 10.72,15.61 9.85,17.2C9.31,18.25 9.04,18.5 8.5,18.59C8.31,18.61 8.11,18.59 7.93,18.5V18.56M3.72,16.43C3.39,16.27 3.13,16 3,15.65C2.9,15.3 3,15 3.4,14.36C3.9,13.68 4.14,12.84 4.09,12C4.16,11.15 3.93,10.31 3.44,9.61C3.27,9.36 3.13,9.09 3,8.82C2.89,8.19 3.31,7.59 4,7.47C4.54,7.37 4.92,7.6 5.42,8.36C6.87,10.57 6.87,13.42 5.42,15.63C4.91,16.4 4.33,16.63 3.73,16.43H3.72Z";var v0="M4,4H20A2,2 0 0,1 22,6V18A2,2 0 0,1 20,20H4A2,2 0 0,1 2,18V6A2,2 0 0,1 4,4M4,6V18H11V6H4M20,18V6H18.76C19,6.54 18.95,7.07 18.95,7.13C18.88,7.8 18.41,8.5 18.24,8.75L15.91,11.3L19.23,11.28L19.24,12.5L14.04,12.47L14,11.47C14,11.47 17.05,8.24 17.2,7.95C17.34,7.67 17.91,6 16.5,6C15.27,6.05 15.41,7.3 15.41,7.3L13.87,7.31C13.87,7.31 13.88,6.65 14.25,6H13V18H15.58L15.57,17.14L16.54,17.13C16.54,17.13 17.45,16.97 17.46,16.08C17.5,15.08 16.65,15.08 16.5,15.08C16.37,15.08 15.43,15.13 15.43,15.95H13.91C13.91,15.95 13.95,13.89 16.5,13.89C19.1,13.89 18.96,15.91 18.96,15.91C18.96,15.91 19,17.16 17.85,17.63L18.37,18H20M8.92,16H7.42V10.2L5.62,10.76V9.53L8.76,8.41H8.92V16Z";var h0="M8,3C6.89,3 6,3.89 6,5V21H18V5C18,3.89 17.11,3 16,3H8M8,5H16V19H8V5M13,11V13H15V11H13Z";var p6="M12,3C10.89,3 10,3.89 10,5H3V19H2V21H22V19H21V5C21,3.89 20.11,3 19,3H12M12,5H19V19H12V5M5,11H7V13H5V11Z";var D2="M5,20H19V18H5M19,9H15V3H9V9H5L12,16L19,9Z";var c6="M6,2A2,2 0 0,0 4,4V20A2,2 0 0,0 6,22H18A2,2 0 0,0 20,20V8L14,2H6M6,4H13V9H18V20H6V4M8,12V14H16V12H8M8,16V18H13V16H8Z";var u6="M14,2H6A2,2 0 0,0 4,4V20A2,2 0 0,0 6,22H18A2,2 0 0,0 20,20V8L14,2M18,20H6V4H13V9H18V20M10,13H7V11H10V13M14,13H11V11H14V13M10,16H7V14H10V16M14,16H11V14H14V16M10,19H7V17H10V19M14,19H11V17H14V19Z";var v6="M11,18H13V16H11V18M12,2A10,10 0 0,0 2,12A10,10 0 0,0 12,22A10,10 0 0,0 22,12A10,10 0 0,0 12,2M12,20C7.59,20 4,16.41 4,12C4,7.59 7.59,4 12,4C16.41,4 20,7.59 20,12C20,16.41 16.41,20 12,20M12,6A4,4 0 0,0 8,10H10A2,2 0 0,1 12,8A2,2 0 0,1 14,10C14,12 11,11.75 11,15H13C13,12.75 16,12.5 16,10A4,4 0 0,0 12,6Z";var w4="M13.5,8H12V13L16.28,15.54L17,14.33L13.5,12.25V8M13,3A9,9 0 0,0 4,12H1L4.96,16.03L9,12H6A7,7 0 0,1 13,5A7,7 0 0,1 20,12A7,7 0 0,1 13,19C11.07,19 9.32,18.21 8.06,16.94L6.64,18.36C8.27,20 10.5,21 13,21A9,9 0 0,0 22,12A9,9 0 0,0 13,3";var h6="M11,9H13V7H11M12,20C7.59,20 4,16.41 4,12C4,7.59 7.59,4 12,4C16.41,4 20,7.59 20,12C20,16.41 16.41,20 12,20M12,2A10,10 0 0,0 2,12A10,10 0 0,0 12,22A10,10 0 0,0 22,12A10,10 0 0,0 12,2M11,17H13V11H11V17Z";var x0="M4,1C2.89,1 2,1.89 2,3V7C2,8.11 2.89,9 4,9H1V11H13V9H10C11.11,9 12,8.11 12,7V3C12,1.89 11.11,1 10,1H4M4,3H10V7H4V3M3,13V18L3,20H10V18H5V13H3M14,13C12.89,13 12,13.89 12,15V19C12,20.11 12.89,21 14,21H11V23H23V21H20C21.11,21 22,20.11 22,19V15C22,13.89 21.11,13 20,13H14M14,15H20V19H14V15Z",x6="M4,1C2.89,1 2,1.89 2,3V7C2,8.11 2.89,9 4,9H1V11H13V9H10C11.11,9 12,8.11 12,7V3C12,1.89 11.11,1 10,1H4M4,3H10V7H4V3M14,13C12.89,13 12,13.89 12,15V19C12,20.11 12.89,21 14,21H11V23H23V21H20C21.11,21 22,20.11 22,19V15C22,13.89 21.11,13 20,13H14M3.88,13.46L2.46,14.88L4.59,17L2.46,19.12L3.88,20.54L6,18.41L8.12,20.54L9.54,19.12L7.41,17L9.54,14.88L8.12,13.46L6,15.59L3.88,13.46M14,15H20V19H14V15Z";var Z6="M10 13C11.1 13 12 13.89 12 15C12 16.11 11.11 17 10 17S8 16.11 8 15 8.9 13 10 13M18 1C15.24 1 13 3.24 13 6V8H4C2.9 8 2 8.9 2 10V20C2 21.1 2.9 22 4 22H16C17.1 22 18 21.1 18 20V10C18 8.9 17.1 8 16 8H15V6C15 4.34 16.34 3 18 3S21 4.34 21 6V8H23V6C23 3.24 20.76 1 18 1M16 10V20H4V10H16Z",a7="M12,17C10.89,17 10,16.1 10,15C10,13.89 10.89,13 12,13A2,2 0 0,1 14,15A2,2 0 0,1 12,17M18,20V10H6V20H18M18,8A2,2 0 0,1 20,10V20A2,2 0 0,1 18,22H6C4.89,22 4,21.1 4,20V10C4,8.89 4.89,8 6,8H7V6A5,5 0 0,1 12,1A5,5 0 0,1 17,6V8H18M12,3A3,3 0 0,0 9,6V8H15V6A3,3 0 0,0 12,3Z";var g6="M3,6H21V8H3V6M3,11H21V13H3V11M3,16H21V18H3V16Z";var f6="M14,19H18V5H14M6,19H10V5H6V19Z";var S6="M14.06,9L15,9.94L5.92,19H5V18.08L14.06,9M17.66,3C17.41,3 17.15,3.1 16.96,3.29L15.13,5.12L18.88,8.87L20.71,7.04C21.1,6.65 21.1,6 20.71,5.63L18.37,3.29C18.17,3.09 17.92,3 17.66,3M14.06,6.19L3,17.25V21H6.75L17.81,9.94L14.06,6.19Z";var _6="M8,5.14V19.14L19,12.14L8,5.14Z";var F3="M19,13H13V19H11V13H5V11H11V5H13V11H19V13Z";var w6="M13 20V8.8C13.5 8.6 14 8.3 14.3 7.9L17.8 9.2L14.9 16C14.4 18 15.9 19 18.4 19S22.5 18 21.9 16L19.3 9.7L20.2 10L20.9 8.1L15 6C15 4.8 14.3 3.6 13 3.1C11.8 2.6 10.5 3.1 9.7 4L3.9 2L3.2 3.8L4.8 4.4L2.1 11C1.6 13 3.1 14 5.6 14S9.7 13 9.1 11L6.6 5.1L9 6C9 7.2 9.7 8.4 11 8.9V20H2V22H22V20H13M19.9 16H16.9L18.4 12.2L19.9 16M7.1 11H4.1L5.6 7.2L7.1 11M11.1 5.7C11.3 5.2 11.9 4.9 12.4 5.1S13.2 5.9 13 6.4 12.2 7.2 11.7 7 10.9 6.2 11.1 5.7Z";var k4="M21,11C21,16.55 17.16,21.74 12,23C6.84,21.74 3,16.55 3,11V5L12,1L21,5V11M12,21C15.75,20 19,15.54 19,11.22V6.3L12,3.18L5,6.3V11.22C5,15.54 8.25,20 12,21M14.8,11V9.5C14.8,8.1 13.4,7 12,7C10.6,7 9.2,8.1 9.2,9.5V11C8.6,11 8,11.6 8,12.2V15.7C8,16.4 8.6,17 9.2,17H14.7C15.4,17 16,16.4 16,15.8V12.3C16,11.6 15.4,11 14.8,11M13.5,11H10.5V9.5C10.5,8.7 11.2,8.2 12,8.2C12.8,8.2 13.5,8.7 13.5,9.5V11Z";var k6="M21,9L17,5V8H10V10H17V13M7,11L3,15L7,19V16H14V14H7V11Z";var Z0="M15.5,12C18,12 20,14 20,16.5C20,17.38 19.75,18.21 19.31,18.9L22.39,22L21,23.39L17.88,20.32C17.19,20.75 16.37,21 15.5,21C13,21 11,19 11,16.5C11,14 13,12 15.5,12M15.5,14A2.5,2.5 0 0,0 13,16.5A2.5,2.5 0 0,0 15.5,19A2.5,2.5 0 0,0 18,16.5A2.5,2.5 0 0,0 15.5,14M5,3H19C20.11,3 21,3.89 21,5V13.03C20.5,12.23 19.81,11.54 19,11V5H5V19H9.5C9.81,19.75 10.26,20.42 10.81,21H5C3.89,21 3,20.11 3,19V5C3,3.89 3.89,3 5,3M7,7H17V9H7V7M7,11H12.03C11.23,11.5 10.54,12.19 10,13H7V11M7,15H9.17C9.06,15.5 9,16 9,16.5V17H7V15Z";var M7="M9,16V10H5L12,3L19,10H15V16H9M5,20V18H19V20H5Z";var y6="M19,5V7H15V5H19M9,5V11H5V5H9M19,13V19H15V13H19M9,17V19H5V17H9M21,3H13V9H21V3M11,3H3V13H11V3M21,11H13V21H21V11M11,15H3V21H11V15Z";var b6="M22.61,19L13.53,9.91C14.46,7.57 14,4.81 12.09,2.91C9.79,0.61 6.21,0.4 3.66,2.26L7.5,6.11L6.08,7.5L2.25,3.69C0.39,6.23 0.6,9.82 2.9,12.11C4.76,13.97 7.47,14.46 9.79,13.59L18.9,22.7C19.29,23.09 19.92,23.09 20.31,22.7L22.61,20.4C23,20 23,19.39 22.61,19M19.61,20.59L10.15,11.13C9.54,11.58 8.86,11.85 8.15,11.95C6.79,12.15 5.36,11.74 4.32,10.7C3.37,9.76 2.93,8.5 3,7.26L6.09,10.35L10.33,6.11L7.24,3C8.5,2.95 9.73,3.39 10.68,4.33C11.76,5.41 12.17,6.9 11.92,8.29C11.8,9 11.5,9.66 11.04,10.25L20.5,19.7L19.61,20.59Z";var n7=globalThis,d7=n7.ShadowRoot&&(n7.ShadyCSS===void 0||n7.ShadyCSS.nativeShadow)&&"adoptedStyleSheets"in Document.prototype&&"replace"in CSSStyleSheet.prototype,T6=Symbol(),O6=new WeakMap,s7=class{constructor(e,H,V){if(this._$cssResult$=!0,V!==T6)throw Error("CSSResult is not constructable. Use `unsafeCSS` or `css` instead.");this.cssText=e,this.t=H}get styleSheet(){let e=this.o,H=this.t;if(d7&&e===void 0){let V=H!==void 0&&H.length===1;V&&(e=O6.get(H)),e===void 0&&((this.o=e=new CSSStyleSheet).replaceSync(this.cssText),V&&O6.set(H,e))}return e}toString(){return this.cssText}},l7=C=>new s7(typeof C=="string"?C:C+"",void 0,T6);var P6=(C,e)=>{if(d7)C.adoptedStyleSheets=e.map(H=>H instanceof CSSStyleSheet?H:H.styleSheet);else for(let H of e){let V=document.createElement("style"),L=n7.litNonce;L!==void 0&&V.setAttribute("nonce",L),V.textContent=H.cssText,C.appendChild(V)}},y4=d7?C=>C:C=>C instanceof CSSStyleSheet?(e=>{let H="";for(let V of e.cssRules)H+=V.cssText;return l7(H)})(C):C;var{is:Ke,defineProperty:je,getOwnPropertyDescriptor:qe,getOwnPropertyNames:Ye,getOwnPropertySymbols:Xe,getPrototypeOf:Je}=Object,m7=globalThis,B6=m7.trustedTypes,CH=B6?B6.emptyScript:"",eH=m7.reactiveElementPolyfillSupport,g0=(C,e)=>C,f0={toAttribute(C,e){switch(e){case Boolean:C=C?CH:null;break;case Object:case Array:C=C==null?C:JSON.stringify(C)}return C},fromAttribute(C,e){let H=C;switch(e){case Boolean:H=C!==null;break;case Number:H=C===null?null:Number(C);break;case Object:case Array:try{H=JSON.parse(C)}catch{H=null}}return H}},A7=(C,e)=>!Ke(C,e),R6={attribute:!0,type:String,converter:f0,reflect:!1,useDefault:!1,hasChanged:A7};Symbol.metadata??=Symbol("metadata"),m7.litPropertyMetadata??=new WeakMap;var m5=class extends HTMLElement{static addInitializer(e){this._$Ei(),(this.l??=[]).push(e)}static get observedAttributes(){return this.finalize(),this._$Eh&&[...this._$Eh.keys()]}static createProperty(e,H=R6){if(H.state&&(H.attribute=!1),this._$Ei(),this.prototype.hasOwnProperty(e)&&((H=Object.create(H)).wrapped=!0),this.elementProperties.set(e,H),!H.noAccessor){let V=Symbol(),L=this.getPropertyDescriptor(e,V,H);L!==void 0&&je(this.prototype,e,L)}}static getPropertyDescriptor(e,H,V){let{get:L,set:r}=qe(this.prototype,e)??{get(){return this[H]},set(t){this[H]=t}};return{get:L,set(t){let a=L?.call(this);r?.call(this,t),this.requestUpdate(e,a,V)},configurable:!0,enumerable:!0}}static getPropertyOptions(e){return this.elementProperties.get(e)??R6}static _$Ei(){if(this.hasOwnProperty(g0("elementProperties")))return;let e=Je(this);e.finalize(),e.l!==void 0&&(this.l=[...e.l]),this.elementProperties=new Map(e.elementProperties)}static finalize(){if(this.hasOwnProperty(g0("finalized")))return;if(this.finalized=!0,this._$Ei(),this.hasOwnProperty(g0("properties"))){let H=this.properties,V=[...Ye(H),...Xe(H)];for(let L of V)this.createProperty(L,H[L])}let e=this[Symbol.metadata];if(e!==null){let H=litPropertyMetadata.get(e);if(H!==void 0)for(let[V,L]of H)this.elementProperties.set(V,L)}this._$Eh=new Map;for(let[H,V]of this.elementProperties){let L=this._$Eu(H,V);L!==void 0&&this._$Eh.set(L,H)}this.elementStyles=this.finalizeStyles(this.styles)}static finalizeStyles(e){let H=[];if(Array.isArray(e)){let V=new Set(e.flat(1/0).reverse());for(let L of V)H.unshift(y4(L))}else e!==void 0&&H.push(y4(e));return H}static _$Eu(e,H){let V=H.attribute;return V===!1?void 0:typeof V=="string"?V:typeof e=="string"?e.toLowerCase():void 0}constructor(){super(),this._$Ep=void 0,this.isUpdatePending=!1,this.hasUpdated=!1,this._$Em=null,this._$Ev()}_$Ev(){this._$ES=new Promise(e=>this.enableUpdating=e),this._$AL=new Map,this._$E_(),this.requestUpdate(),this.constructor.l?.forEach(e=>e(this))}addController(e){(this._$EO??=new Set).add(e),this.renderRoot!==void 0&&this.isConnected&&e.hostConnected?.()}removeController(e){this._$EO?.delete(e)}_$E_(){let e=new Map,H=this.constructor.elementProperties;for(let V of H.keys())this.hasOwnProperty(V)&&(e.set(V,this[V]),delete this[V]);e.size>0&&(this._$Ep=e)}createRenderRoot(){let e=this.shadowRoot??this.attachShadow(this.constructor.shadowRootOptions);return P6(e,this.constructor.elementStyles),e}connectedCallback(){this.renderRoot??=this.createRenderRoot(),this.enableUpdating(!0),this._$EO?.forEach(e=>e.hostConnected?.())}enableUpdating(e){}disconnectedCallback(){this._$EO?.forEach(e=>e.hostDisconnected?.())}attributeChangedCallback(e,H,V){this._$AK(e,V)}_$ET(e,H){let V=this.constructor.elementProperties.get(e),L=this.constructor._$Eu(e,V);if(L!==void 0&&V.reflect===!0){let r=(V.converter?.toAttribute!==void 0?V.converter:f0).toAttribute(H,V.type);this._$Em=e,r==null?this.removeAttribute(L):this.setAttribute(L,r),this._$Em=null}}_$AK(e,H){let V=this.constructor,L=V._$Eh.get(e);if(L!==void 0&&this._$Em!==L){let r=V.getPropertyOptions(L),t=typeof r.converter=="function"?{fromAttribute:r.converter}:r.converter?.fromAttribute!==void 0?r.converter:f0;this._$Em=L;let a=t.fromAttribute(H,r.type);this[L]=a??this._$Ej?.get(L)??a,this._$Em=null}}requestUpdate(e,H,V,L=!1,r){if(e!==void 0){let t=this.constructor;if(L===!1&&(r=this[e]),V??=t.getPropertyOptions(e),!((V.hasChanged??A7)(r,H)||V.useDefault&&V.reflect&&r===this._$Ej?.get(e)&&!this.hasAttribute(t._$Eu(e,V))))return;this.C(e,H,V)}this.isUpdatePending===!1&&(this._$ES=this._$EP())}C(e,H,{useDefault:V,reflect:L,wrapped:r},t){V&&!(this._$Ej??=new Map).has(e)&&(this._$Ej.set(e,t??H??this[e]),r!==!0||t!==void 0)||(this._$AL.has(e)||(this.hasUpdated||V||(H=void 0),this._$AL.set(e,H)),L===!0&&this._$Em!==e&&(this._$Eq??=new Set).add(e))}async _$EP(){this.isUpdatePending=!0;try{await this._$ES}catch(H){Promise.reject(H)}let e=this.scheduleUpdate();return e!=null&&await e,!this.isUpdatePending}scheduleUpdate(){return this.performUpdate()}performUpdate(){if(!this.isUpdatePending)return;if(!this.hasUpdated){if(this.renderRoot??=this.createRenderRoot(),this._$Ep){for(let[L,r]of this._$Ep)this[L]=r;this._$Ep=void 0}let V=this.constructor.elementProperties;if(V.size>0)for(let[L,r]of V){let{wrapped:t}=r,a=this[L];t!==!0||this._$AL.has(L)||a===void 0||this.C(L,void 0,r,a)}}let e=!1,H=this._$AL;try{e=this.shouldUpdate(H),e?(this.willUpdate(H),this._$EO?.forEach(V=>V.hostUpdate?.()),this.update(H)):this._$EM()}catch(V){throw e=!1,this._$EM(),V}e&&this._$AE(H)}willUpdate(e){}_$AE(e){this._$EO?.forEach(H=>H.hostUpdated?.()),this.hasUpdated||(this.hasUpdated=!0,this.firstUpdated(e)),this.updated(e)}_$EM(){this._$AL=new Map,this.isUpdatePending=!1}get updateComplete(){return this.getUpdateComplete()}getUpdateComplete(){return this._$ES}shouldUpdate(e){return!0}update(e){this._$Eq&&=this._$Eq.forEach(H=>this._$ET(H,this[H])),this._$EM()}updated(e){}firstUpdated(e){}};m5.elementStyles=[],m5.shadowRootOptions={mode:"open"},m5[g0("elementProperties")]=new Map,m5[g0("finalized")]=new Map,eH?.({ReactiveElement:m5}),(m7.reactiveElementVersions??=[]).push("2.1.2");var O4=globalThis,F6=C=>C,p7=O4.trustedTypes,E6=p7?p7.createPolicy("lit-html",{createHTML:C=>C}):void 0,T4="$lit$",A5=`lit$${Math.random().toFixed(9).slice(2)}$`,P4="?"+A5,HH=`<${P4}>`,V3=document,_0=()=>V3.createComment(""),w0=C=>C===null||typeof C!="object"&&typeof C!="function",B4=Array.isArray,U6=C=>B4(C)||typeof C?.[Symbol.iterator]=="function",b4=`[ 	
\f\r]`,S0=/<(?:(!--|\/[^a-zA-Z])|(\/?[a-zA-Z][^>\s]*)|(\/?$))/g,D6=/-->/g,I6=/>/g,e3=RegExp(`>|${b4}(?:([^\\s"'>=/]+)(${b4}*=${b4}*(?:[^ 	
\f\r"'\`<>=]|("|')|))|$)`,"g"),$6=/'/g,N6=/"/g,G6=/^(?:script|style|textarea|title)$/i,R4=C=>(e,...H)=>({_$litType$:C,strings:e,values:H}),p=R4(1),Tt=R4(2),Pt=R4(3),Z2=Symbol.for("lit-noChange"),h=Symbol.for("lit-nothing"),W6=new WeakMap,H3=V3.createTreeWalker(V3,129);function z6(C,e){if(!B4(C)||!C.hasOwnProperty("raw"))throw Error("invalid template strings array");return E6!==void 0?E6.createHTML(e):e}var Q6=(C,e)=>{let H=C.length-1,V=[],L,r=e===2?"<svg>":e===3?"<math>":"",t=S0;for(let a=0;a<H;a++){let n=C[a],d,c,m=-1,u=0;for(;u<n.length&&(t.lastIndex=u,c=t.exec(n),c!==null);)u=t.lastIndex,t===S0?c[1]==="!--"?t=D6:c[1]!==void 0?t=I6:c[2]!==void 0?(G6.test(c[2])&&(L=RegExp("</"+c[2],"g")),t=e3):c[3]!==void 0&&(t=e3):t===e3?c[0]===">"?(t=L??S0,m=-1):c[1]===void 0?m=-2:(m=t.lastIndex-c[2].length,d=c[1],t=c[3]===void 0?e3:c[3]==='"'?N6:$6):t===N6||t===$6?t=e3:t===D6||t===I6?t=S0:(t=e3,L=void 0);let Z=t===e3&&C[a+1].startsWith("/>")?" ":"";r+=t===S0?n+HH:m>=0?(V.push(d),n.slice(0,m)+T4+n.slice(m)+A5+Z):n+A5+(m===-2?a:Z)}return[z6(C,r+(C[H]||"<?>")+(e===2?"</svg>":e===3?"</math>":"")),V]},k0=class C{constructor({strings:e,_$litType$:H},V){let L;this.parts=[];let r=0,t=0,a=e.length-1,n=this.parts,[d,c]=Q6(e,H);if(this.el=C.createElement(d,V),H3.currentNode=this.el.content,H===2||H===3){let m=this.el.content.firstChild;m.replaceWith(...m.childNodes)}for(;(L=H3.nextNode())!==null&&n.length<a;){if(L.nodeType===1){if(L.hasAttributes())for(let m of L.getAttributeNames())if(m.endsWith(T4)){let u=c[t++],Z=L.getAttribute(m).split(A5),f=/([.?@])?(.*)/.exec(u);n.push({type:1,index:r,name:f[2],strings:Z,ctor:f[1]==="."?u7:f[1]==="?"?v7:f[1]==="@"?h7:t3}),L.removeAttribute(m)}else m.startsWith(A5)&&(n.push({type:6,index:r}),L.removeAttribute(m));if(G6.test(L.tagName)){let m=L.textContent.split(A5),u=m.length-1;if(u>0){L.textContent=p7?p7.emptyScript:"";for(let Z=0;Z<u;Z++)L.append(m[Z],_0()),H3.nextNode(),n.push({type:2,index:++r});L.append(m[u],_0())}}}else if(L.nodeType===8)if(L.data===P4)n.push({type:2,index:r});else{let m=-1;for(;(m=L.data.indexOf(A5,m+1))!==-1;)n.push({type:7,index:r}),m+=A5.length-1}r++}}static createElement(e,H){let V=V3.createElement("template");return V.innerHTML=e,V}};function L3(C,e,H=C,V){if(e===Z2)return e;let L=V!==void 0?H._$Co?.[V]:H._$Cl,r=w0(e)?void 0:e._$litDirective$;return L?.constructor!==r&&(L?._$AO?.(!1),r===void 0?L=void 0:(L=new r(C),L._$AT(C,H,V)),V!==void 0?(H._$Co??=[])[V]=L:H._$Cl=L),L!==void 0&&(e=L3(C,L._$AS(C,e.values),L,V)),e}var c7=class{constructor(e,H){this._$AV=[],this._$AN=void 0,this._$AD=e,this._$AM=H}get parentNode(){return this._$AM.parentNode}get _$AU(){return this._$AM._$AU}u(e){let{el:{content:H},parts:V}=this._$AD,L=(e?.creationScope??V3).importNode(H,!0);H3.currentNode=L;let r=H3.nextNode(),t=0,a=0,n=V[0];for(;n!==void 0;){if(t===n.index){let d;n.type===2?d=new E3(r,r.nextSibling,this,e):n.type===1?d=new n.ctor(r,n.name,n.strings,this,e):n.type===6&&(d=new x7(r,this,e)),this._$AV.push(d),n=V[++a]}t!==n?.index&&(r=H3.nextNode(),t++)}return H3.currentNode=V3,L}p(e){let H=0;for(let V of this._$AV)V!==void 0&&(V.strings!==void 0?(V._$AI(e,V,H),H+=V.strings.length-2):V._$AI(e[H])),H++}},E3=class C{get _$AU(){return this._$AM?._$AU??this._$Cv}constructor(e,H,V,L){this.type=2,this._$AH=h,this._$AN=void 0,this._$AA=e,this._$AB=H,this._$AM=V,this.options=L,this._$Cv=L?.isConnected??!0}get parentNode(){let e=this._$AA.parentNode,H=this._$AM;return H!==void 0&&e?.nodeType===11&&(e=H.parentNode),e}get startNode(){return this._$AA}get endNode(){return this._$AB}_$AI(e,H=this){e=L3(this,e,H),w0(e)?e===h||e==null||e===""?(this._$AH!==h&&this._$AR(),this._$AH=h):e!==this._$AH&&e!==Z2&&this._(e):e._$litType$!==void 0?this.$(e):e.nodeType!==void 0?this.T(e):U6(e)?this.k(e):this._(e)}O(e){return this._$AA.parentNode.insertBefore(e,this._$AB)}T(e){this._$AH!==e&&(this._$AR(),this._$AH=this.O(e))}_(e){this._$AH!==h&&w0(this._$AH)?this._$AA.nextSibling.data=e:this.T(V3.createTextNode(e)),this._$AH=e}$(e){let{values:H,_$litType$:V}=e,L=typeof V=="number"?this._$AC(e):(V.el===void 0&&(V.el=k0.createElement(z6(V.h,V.h[0]),this.options)),V);if(this._$AH?._$AD===L)this._$AH.p(H);else{let r=new c7(L,this),t=r.u(this.options);r.p(H),this.T(t),this._$AH=r}}_$AC(e){let H=W6.get(e.strings);return H===void 0&&W6.set(e.strings,H=new k0(e)),H}k(e){B4(this._$AH)||(this._$AH=[],this._$AR());let H=this._$AH,V,L=0;for(let r of e)L===H.length?H.push(V=new C(this.O(_0()),this.O(_0()),this,this.options)):V=H[L],V._$AI(r),L++;L<H.length&&(this._$AR(V&&V._$AB.nextSibling,L),H.length=L)}_$AR(e=this._$AA.nextSibling,H){for(this._$AP?.(!1,!0,H);e!==this._$AB;){let V=F6(e).nextSibling;F6(e).remove(),e=V}}setConnected(e){this._$AM===void 0&&(this._$Cv=e,this._$AP?.(e))}},t3=class{get tagName(){return this.element.tagName}get _$AU(){return this._$AM._$AU}constructor(e,H,V,L,r){this.type=1,this._$AH=h,this._$AN=void 0,this.element=e,this.name=H,this._$AM=L,this.options=r,V.length>2||V[0]!==""||V[1]!==""?(this._$AH=Array(V.length-1).fill(new String),this.strings=V):this._$AH=h}_$AI(e,H=this,V,L){let r=this.strings,t=!1;if(r===void 0)e=L3(this,e,H,0),t=!w0(e)||e!==this._$AH&&e!==Z2,t&&(this._$AH=e);else{let a=e,n,d;for(e=r[0],n=0;n<r.length-1;n++)d=L3(this,a[V+n],H,n),d===Z2&&(d=this._$AH[n]),t||=!w0(d)||d!==this._$AH[n],d===h?e=h:e!==h&&(e+=(d??"")+r[n+1]),this._$AH[n]=d}t&&!L&&this.j(e)}j(e){e===h?this.element.removeAttribute(this.name):this.element.setAttribute(this.name,e??"")}},u7=class extends t3{constructor(){super(...arguments),this.type=3}j(e){this.element[this.name]=e===h?void 0:e}},v7=class extends t3{constructor(){super(...arguments),this.type=4}j(e){this.element.toggleAttribute(this.name,!!e&&e!==h)}},h7=class extends t3{constructor(e,H,V,L,r){super(e,H,V,L,r),this.type=5}_$AI(e,H=this){if((e=L3(this,e,H,0)??h)===Z2)return;let V=this._$AH,L=e===h&&V!==h||e.capture!==V.capture||e.once!==V.once||e.passive!==V.passive,r=e!==h&&(V===h||L);L&&this.element.removeEventListener(this.name,this,V),r&&this.element.addEventListener(this.name,this,e),this._$AH=e}handleEvent(e){typeof this._$AH=="function"?this._$AH.call(this.options?.host??this.element,e):this._$AH.handleEvent(e)}},x7=class{constructor(e,H,V){this.element=e,this.type=6,this._$AN=void 0,this._$AM=H,this.options=V}get _$AU(){return this._$AM._$AU}_$AI(e){L3(this,e)}},K6={M:T4,P:A5,A:P4,C:1,L:Q6,R:c7,D:U6,V:L3,I:E3,H:t3,N:v7,U:h7,B:u7,F:x7},VH=O4.litHtmlPolyfillSupport;VH?.(k0,E3),(O4.litHtmlVersions??=[]).push("3.3.3");var j6=(C,e,H)=>{let V=H?.renderBefore??e,L=V._$litPart$;if(L===void 0){let r=H?.renderBefore??null;V._$litPart$=L=new E3(e.insertBefore(_0(),r),r,void 0,H??{})}return L._$AI(C),L};var F4=globalThis,a5=class extends m5{constructor(){super(...arguments),this.renderOptions={host:this},this._$Do=void 0}createRenderRoot(){let e=super.createRenderRoot();return this.renderOptions.renderBefore??=e.firstChild,e}update(e){let H=this.render();this.hasUpdated||(this.renderOptions.isConnected=this.isConnected),super.update(e),this._$Do=j6(H,this.renderRoot,this.renderOptions)}connectedCallback(){super.connectedCallback(),this._$Do?.setConnected(!0)}disconnectedCallback(){super.disconnectedCallback(),this._$Do?.setConnected(!1)}render(){return Z2}};a5._$litElement$=!0,a5.finalized=!0,F4.litElementHydrateSupport?.({LitElement:a5});var LH=F4.litElementPolyfillSupport;LH?.({LitElement:a5});(F4.litElementVersions??=[]).push("4.2.2");var tH={attribute:!0,type:String,converter:f0,reflect:!1,hasChanged:A7},rH=(C=tH,e,H)=>{let{kind:V,metadata:L}=H,r=globalThis.litPropertyMetadata.get(L);if(r===void 0&&globalThis.litPropertyMetadata.set(L,r=new Map),V==="setter"&&((C=Object.create(C)).wrapped=!0),r.set(H.name,C),V==="accessor"){let{name:t}=H;return{set(a){let n=e.get.call(this);e.set.call(this,a),this.requestUpdate(t,n,C,!0,a)},init(a){return a!==void 0&&this.C(t,void 0,C,a),a}}}if(V==="setter"){let{name:t}=H;return function(a){let n=this[t];e.call(this,a),this.requestUpdate(t,n,C,!0,a)}}throw Error("Unsupported decorator location: "+V)};function a2(C){return(e,H)=>typeof H=="object"?rH(C,e,H):((V,L,r)=>{let t=L.hasOwnProperty(r);return L.constructor.createProperty(r,V),t?Object.getOwnPropertyDescriptor(L,r):void 0})(C,e,H)}function y1(C){return a2({...C,state:!0,attribute:!1})}var p5={ATTRIBUTE:1,CHILD:2,PROPERTY:3,BOOLEAN_ATTRIBUTE:4,EVENT:5,ELEMENT:6},D3=C=>(...e)=>({_$litDirective$:C,values:e}),O5=class{constructor(e){}get _$AU(){return this._$AM._$AU}_$AT(e,H,V){this._$Ct=e,this._$AM=H,this._$Ci=V}_$AS(e,H){return this.update(e,H)}update(e,H){return this.render(...H)}};var{I:iH}=K6,q6=C=>C;var X6=C=>C.strings===void 0,Y6=()=>document.createComment(""),I3=(C,e,H)=>{let V=C._$AA.parentNode,L=e===void 0?C._$AB:e._$AA;if(H===void 0){let r=V.insertBefore(Y6(),L),t=V.insertBefore(Y6(),L);H=new iH(r,t,C,C.options)}else{let r=H._$AB.nextSibling,t=H._$AM,a=t!==C;if(a){let n;H._$AQ?.(C),H._$AM=C,H._$AP!==void 0&&(n=C._$AU)!==t._$AU&&H._$AP(n)}if(r!==L||a){let n=H._$AA;for(;n!==r;){let d=q6(n).nextSibling;q6(V).insertBefore(n,L),n=d}}}return H},T5=(C,e,H=C)=>(C._$AI(e,H),C),oH={},$3=(C,e=oH)=>C._$AH=e,J6=C=>C._$AH,g7=C=>{C._$AR(),C._$AA.remove()};var N3=D3(class extends O5{constructor(){super(...arguments),this.key=h}render(C,e){return this.key=C,e}update(C,[e,H]){return e!==this.key&&($3(C),this.key=e),H}});var C8='.uplot, .uplot *, .uplot *::before, .uplot *::after {box-sizing: border-box;}.uplot {font-family: system-ui, -apple-system, "Segoe UI", Roboto, "Helvetica Neue", Arial, "Noto Sans", sans-serif, "Apple Color Emoji", "Segoe UI Emoji", "Segoe UI Symbol", "Noto Color Emoji";line-height: 1.5;width: min-content;}.u-title {text-align: center;font-size: 18px;font-weight: bold;}.u-wrap {position: relative;user-select: none;}.u-over, .u-under {position: absolute;}.u-under {overflow: hidden;}.uplot canvas {display: block;position: relative;width: 100%;height: 100%;}.u-axis {position: absolute;}.u-legend {font-size: 14px;margin: auto;text-align: center;}.u-inline {display: block;}.u-inline * {display: inline-block;}.u-inline tr {margin-right: 16px;}.u-legend th {font-weight: 600;}.u-legend th > * {vertical-align: middle;display: inline-block;}.u-legend .u-marker {width: 1em;height: 1em;margin-right: 4px;background-clip: padding-box !important;}.u-inline.u-live th::after {content: ":";vertical-align: middle;}.u-inline:not(.u-live) .u-value {display: none;}.u-series > * {padding: 4px;}.u-series th {cursor: pointer;}.u-legend .u-off > * {opacity: 0.3;}.u-select {background: rgba(0,0,0,0.07);position: absolute;pointer-events: none;}.u-cursor-x, .u-cursor-y {position: absolute;left: 0;top: 0;pointer-events: none;will-change: transform;}.u-hz .u-cursor-x, .u-vt .u-cursor-y {height: 100%;border-right: 1px dashed #607D8B;}.u-hz .u-cursor-y, .u-vt .u-cursor-x {width: 100%;border-bottom: 1px dashed #607D8B;}.u-cursor-pt {position: absolute;top: 0;left: 0;border-radius: 50%;border: 0 solid;pointer-events: none;will-change: transform;/*this has to be !important since we set inline "background" shorthand */background-clip: padding-box !important;}.u-axis.u-off, .u-select.u-off, .u-cursor-x.u-off, .u-cursor-y.u-off, .u-cursor-pt.u-off {display: none;}';var e8={cards:{add:"Add a card",any_reader:"At any reader",ask_withdraw:"Withdraw the card {card}?",choose_person:"Choose a person.",find_person:"Find a person",give:"Give the card",give_title:"Give this card to a person",give_to_new:"Give it to somebody new",given:"The card was given",more_people:"And {count} more. Type to narrow the list.",none:"This person has no card.",number:"Card number",number_hint:"As it is printed, such as 0005733407 or 087,31775.",reader:"Reader",replace:"Replace",replace_text:"The card {card} stops working at once, and this one takes its place.",replace_title:"Replace a lost card",seen:"{card} was shown at {reader}.",show:"Read it from a reader",stop_waiting:"Stop waiting",title:"Cards",waiting:"Show the card to the reader now.",withdraw:"Withdraw",withdraw_text:"It stops working at once. If anybody shows it, the log says whose it was.",withdrawn_from:"This card was withdrawn from {name}."},chart:{day:"By day",earlier:"Earlier",estimated:"Pale bars are estimated, or not complete.",figures:"Show the figures",hour:"By hour",later:"Later",month:"By month",none:"There are no readings for this period.",period:"Period",title:"Use"},common:{actions:"Actions",all:"All",back:"Back",bad_date:"This date is incomplete, or there is no such day.",cancel:"Cancel",clear_filters:"Clear the filters",close:"Close",connection_lost:"The connection was lost before the answer came. It may have been done, so check the page once it is back.",count:"{count}",delete:"Delete",download:"Download",edit:"Edit",first_day:"First day",just_now:"just now",last_day:"Last day",loading:"Loading…",menu:"Sidebar",next_page:"Next page",not_sent:"There is no connection to Home Assistant, so nothing was done.",nothing_found:"Nothing fits these filters",open_settings:"Open the settings",page:"Page {page} of {pages}",previous_page:"Previous page",required:"Fill this in.",save:"Save",saved:"Saved",search:"Search",select:"Select {name}",select_all:"Select all {count}",select_none:"Select none",select_page:"Select all on this page",selected:"Selected: {count}",selection:"Selection",settings:"Settings",show_all:"Show all {count}",stale:"There is no connection to Home Assistant, so this page is out of date. It will recover by itself.",today:"Today",unauthorized:"Only an administrator can do this.",unexpected:"Something has gone wrong. Home Assistant's log has the details."},corrections:{add_reading:"Add a reading",amount:"Use in this period, {unit}",correct:"Correct the use",correct_text:"This amount stands in for all that was counted in the period.",end:"Until",none:"Nothing was corrected or read by eye.",read_at:"Read at",reading:"Reading, {unit}",reading_text:"A reading by eye stands in for the counts while the device is silent.",save_anyway:"Save anyway",start:"From",title:"Corrections",too_much:"This adds {amount}, which is far more than the meter usually counts. Check the figure and the time."},doors:{ask_end_lockdown:"End the lockdown?",ask_lock_down:"Lock down {name}?",ask_lock_down_all:"Lock down all doors?",ask_unlock:"Unlock {name} for a time",disabled:"Disabled",door_forced:"Forced",door_held_open:"Held open",end_all:"End all lockdowns",end_lockdown:"End lockdown",end_lockdown_text:"Cards will open these again: {names}.",hours:"{count} h",how_long:"For how long",kept_unlocked:"Kept unlocked",lock:"Lock now",lock_down:"Lock down",lock_down_all:"Lock down all",lock_down_text:"No card will get in until an administrator ends the lockdown. Exit buttons keep working.",locked:"Locked",locked_down:"Locked down",minutes:"{count} min",none:"There is no door yet",none_advice:"In the settings, press “Add door”, and choose its reader and the output that releases its lock.",open:"Stands open",scheduled:"By its schedule",shut:"Shut",unlock:"Unlock",unlock_for:"For a time…",unlocked:"Unlocked",unlocked_until:"Until {time}",unreachable:"Its lock does not answer",until_locked:"Until somebody locks it"},exchange:{added_use:"Use that is added",at:"Exchanged at",book:"Book the exchange",counted:"The old meter by its counts",done:"The exchange was booked",final:"Final reading",final_reading:"Old meter's final reading, {unit}",first:"First reading",first_reading:"New meter's first reading, {unit}",in_use:"In use",left_out:"The use follows the pulses, so the difference between the two readings of the old meter is not booked. To book it, correct the use.",litres_per_pulse:"Litres per pulse of the new meter",new_begins:"The new meter begins at",none:"No exchange was entered.",old_ends:"The old meter ends at",preview:"Preview",pulses_per_gcal:"Pulses per Gcal of the new meter",pulses_per_kwh:"Pulses per kWh of the new meter",retold:"This corrects an exchange that was entered before, and adds no other meter.",same_hint:"Leave it empty if it is as before.",serial:"Serial number of the new meter",since:"From",succession:"Meters at this place",title:"Exchange the meter",transmitter:"Transmitter of the new meter",until:"Until",unusual:"That is far more than this meter usually counts. Check the readings and the time.",will_be_booked:"What will be booked"},frames:{content:"Meaning and bytes",filter:"Filter",filter_hint:"Any words or bytes",hide_repeats:"Hide repeats",message:"Message",no_line:"No device is on this line any more.",none:"No frame has passed yet",none_advice:"Frames appear here as they pass.",none_from_loggers:"A logger sends frames only when it calls, so press its button to see some.",pause:"Pause",paused:"Paused",resume:"Resume",seen:"Frames: {count}",skipped:"too fast to show: {count}",title:"Frames",watch:"Watch the frames"},groups:{add:"Add a group",ask_delete:"Delete the group {name}?",delete_text:"Its members ({count}) lose its doors at once.",edit:"Edit the group",group:"Group",members:"Members",name:"Name",none:"There is no group yet",none_advice:"A group gives the same doors to many people, such as all residents. Add one, and then put people in it.",schedule_hint:"Schedules are helpers, which you add in Home Assistant's settings.",title:"Groups"},lines:{address:"Address",battery_low:"Battery low",bus:"Bus",condition:"Status",device:"Device",faults_only:"Only with faults",good:"Working",line:"Polled line",listener:"Port that loggers call",none:"There is no device yet",none_advice:"Add a reader, a controller, a logger, a meter or a bus in the settings.",poor:"Poor line",replies:"Replies in five minutes",replies_damaged:"{count} damaged",replies_good:"{count} good",replies_late:"{count} late",replies_missing:"{count} missing",search_hint:"Line, device or address",silent:"Silent",waiting:"Waiting"},log:{all_granted:"All openings",all_refused:"All refusals",by:"By {user}",card:"Card",changes:"Changes and alarms",door:"Door",event:"Event",give:"Give to…",none:"Nothing has been logged yet",none_advice:"Show a card at a door, and it appears here at once.",of_person:"Passages and changes",older:"Show older entries",passages:"At a door",person:"Person",time:"Time",title:"Access log"},many:{apply:"Apply",ask_delete:"Delete the selected people ({count})?",ask_text:"This takes effect at once, for all who are selected ({count}).",change:"Change…",done:"Done for all who were selected ({count})",give_door:"Give a door",join:"Add to a group",last_day:"Set the last day",leave:"Take out of a group",no_last_day:"Remove the last day",resume:"End the suspension",suspend:"Suspend",take_door:"Take a door away, unless a group gives it",title:"Change the selected people ({count})",what:"What to do"},meters:{account:"Account",area:"Area",ask_restore:"Bring this back?",ask_undo:"Undo this?",cost_last_month:"Cost last month",cost_this_month:"Cost this month",edit_details:"Edit the details",kind:"Kind",last_contact:"Last contact",last_month:"Last month",meter:"Meter",no_area:"No area",no_other_entries:"Nothing else was entered.",none:"There is no meter yet",none_advice:"In the settings, press the gear of a logger or a receiver, and set up what it counts. Or import all meters from a spreadsheet.",other_entries:"Other entries",reading:"Reading",remarks:"Remarks",restore:"Bring back",review_text:"{entry}. The use and the cost are then worked out again.",search_hint:"Name, area, account or serial number",serial:"Serial number",sort:"Sort by",this_month:"This month",total:"Meters: {count}",undo:"Undo",undone:"undone: {by}",verify_by:"Verify by",with_remarks:"Only with remarks"},overview:{alarms:"Alarms",all_well:"Nothing needs attention",all_well_detail:"No alarm is raised, and no device has fallen silent. Whatever goes wrong will show here.",balance_less:"It has counted {amount} ({share} %) less than the meters behind it, from {start} to {end}",balance_more:"It has counted {amount} ({share} %) more than the meters behind it, from {start} to {end}",balances:"Balances that are off",batteries:"Low batteries",devices:"Silent devices and poor lines",doors:"Doors",repairs:"Repairs",verification:"Due for verification",verify_by:"Verify by {day}",verify_overdue:"Verification was due on {day}"},pages:{doors:"Doors",lines:"Lines",meters:"Meters",overview:"Overview",people:"People"},people:{add:"Add a person",any_time:"At any hour",ask_delete:"Delete {name}?",ask_suspend:"Suspend {name}?",ask_take_away:"Take access away?",delete_text:"Their cards stop working at once. The log keeps their passages. This cannot be undone.",details:"Details",device_disabled:"This person's device is disabled in Home Assistant, so no door opens for them. Enable it in the settings.",find_by_card:"Find by showing a card",find_by_card_text:"A door at that reader acts on the card as usual.",last_passage:"Last passage",name:"Name",new:"New person",newer_value:"It is now “{value}”. Save again to replace that.",nobody_found:"Nobody fits this search",none:"There is nobody yet",none_advice:"Add the first person, or import your list from a spreadsheet.",note:"Note",own_doors:"Doors",own_doors_hint:"These come on top of the doors of their groups.",resume:"End the suspension",rights:"Groups and doors",schedule:"Schedule",schedule_hint:"It limits the doors that are ticked here. Each group has its own.",schedule_lost:"A deleted schedule, so never",search_hint:"Name, note or card number",standing:"Status",suspend:"Suspend",suspend_text:"No door opens for them until you end the suspension. They keep their cards.",take_away_text:"{name} will lose: {rights}.",total:"People: {count}"},prices:{from:"Applies from",from_hint:"If you leave it empty, a first price holds for all time, and a later one from today.",hours_2:"Hours of the second zone",hours_3:"Hours of the third zone",none:"This meter has no price of its own.",price:"Price per {unit}",price_2:"Price in a second zone",price_3:"Price in a third zone",set:"Set a price",set_many:"Set a price for the selected meters ({count})",title:"Prices",zones:"Other prices at some hours",zones_hint:"Write hours as 23:00-07:00. An empty field stays as it is, and a dash for the hours ends that zone."},sheets:{added:"Added",advice_meters:"Choose an XLSX or CSV file with a row for each meter. You will see what it changes before anything is saved.",advice_people:"Choose an XLSX or CSV file with a row for each person. You will see what it changes before anything is saved.",all_remarks:"Download all {count}",changed:"Changed",checking:"Checking the file…",choose:"Choose a file",choose_another:"Choose another file",column:"Column",csv:"CSV",done:"The file was imported.",errors:"The file has errors ({count}), so nothing was changed. Mend them, and choose it again.",export:"Export",file:"File",ignored_columns:"These columns are not read: {names}",ignored_sheets:"These sheets are not read: {names}",import:"Import",import_meters:"Import meters",import_people:"Import people",importing:"Importing… It goes on if you leave this page.",message:"Message",other_table:"The file has both people and meters. Import each on its own page.",preview:"Nothing has been saved yet. This is what the import will do.",remarks:"Remarks",row:"Row",sample:"Sample",show_meters:"Show the meters",show_people:"Show the people",unchanged:"Unchanged",upload_failed:"The file could not be sent. Check its size and the connection, and choose it again.",will_be_added:"To be added",will_be_changed:"To be changed",will_be_unchanged:"Unchanged",xlsx:"Excel"},standings:{active:"Active",expired:"Expired",no_card:"No card",no_door:"No door",not_yet_valid:"Not valid yet",suspended:"Suspended"},statement:{ask_close:"Close this statement?",balance:"Balance",close:"Close the statement",close_text:"The statement from {start} to {end} is kept, and the next closed one begins at its end readings. This cannot be undone.",closed:"This is the closed statement. Each meter begins where its last closed one has ended.",cost:"Cost",end_reading:"End reading",estimated:"≈ marks a figure that is estimated, as readings or a price are missing.",start_reading:"Start reading",title:"Statement",use:"Use"},units:{gcal:"Gcal",kwh:"kWh",m3:"m³"},warnings:{continuous_flow:"Continuous flow",no_flow:"No flow",stopped:"Its device is not running",verify:"Due for verification"}};var H8={cards:{add:"Добавить карту",any_reader:"На любом считывателе",ask_withdraw:"Изъять карту {card}?",choose_person:"Выберите человека.",find_person:"Найти человека",give:"Выдать карту",give_title:"Выдать эту карту",give_to_new:"Выдать новому человеку",given:"Карта выдана",more_people:"И ещё {count}. Уточните поиск.",none:"У этого человека нет карт.",number:"Номер карты",number_hint:"Как напечатано на карте, например 0005733407 или 087,31775.",reader:"Считыватель",replace:"Заменить",replace_text:"Карта {card} сразу перестанет работать, а вместо неё будет выдана эта.",replace_title:"Заменить утерянную карту",seen:"Карта {card} поднесена к считывателю «{reader}».",show:"Считать карту",stop_waiting:"Не ждать",title:"Карты",waiting:"Поднесите карту к считывателю.",withdraw:"Изъять",withdraw_text:"Она сразу перестанет работать. Если её поднесут, в журнале будет видно, чья она была.",withdrawn_from:"Эта карта изъята. Прежний владелец: {name}."},chart:{day:"По дням",earlier:"Раньше",estimated:"Бледные столбцы — расчётные или неполные.",figures:"Показать числа",hour:"По часам",later:"Позже",month:"По месяцам",none:"За этот период нет показаний.",period:"Период",title:"Расход"},common:{actions:"Действия",all:"Все",back:"Назад",bad_date:"Дата введена не полностью, или такого дня нет.",cancel:"Отмена",clear_filters:"Сбросить фильтры",close:"Закрыть",connection_lost:"Связь пропала раньше, чем пришёл ответ. Команда могла выполниться: проверьте страницу, когда связь вернётся.",count:"{count}",delete:"Удалить",download:"Скачать",edit:"Изменить",first_day:"Первый день",just_now:"только что",last_day:"Последний день",loading:"Загрузка…",menu:"Боковая панель",next_page:"Следующая страница",not_sent:"Нет связи с Home Assistant, поэтому ничего не сделано.",nothing_found:"По этим условиям ничего не найдено",open_settings:"Открыть настройки",page:"Страница {page} из {pages}",previous_page:"Предыдущая страница",required:"Заполните это поле.",save:"Сохранить",saved:"Сохранено",search:"Поиск",select:"Выбрать: {name}",select_all:"Выбрать все ({count})",select_none:"Снять выбор",select_page:"Выбрать все на этой странице",selected:"Выбрано: {count}",selection:"Выбранные строки",settings:"Настройки",show_all:"Показать все ({count})",stale:"Нет связи с Home Assistant, данные на странице устарели. Она обновится сама.",today:"Сегодня",unauthorized:"Это может сделать только администратор.",unexpected:"Произошла ошибка. Подробности есть в журнале Home Assistant."},corrections:{add_reading:"Внести показание",amount:"Расход за этот период, {unit}",correct:"Исправить расход",correct_text:"Это значение заменит всё, что насчитано за период.",end:"По",none:"Исправлений и ручных показаний нет.",read_at:"Момент снятия",reading:"Показание, {unit}",reading_text:"Ручное показание заменяет данные устройства, пока с ним нет связи.",save_anyway:"Всё равно сохранить",start:"С",title:"Исправления",too_much:"Добавится {amount} — намного больше обычного расхода. Проверьте значение и время."},doors:{ask_end_lockdown:"Снять запрет прохода?",ask_lock_down:"Запретить проход через дверь «{name}»?",ask_lock_down_all:"Запретить проход через все двери?",ask_unlock:"Открыть дверь «{name}» на время",disabled:"Деактивирована",door_forced:"Взломана",door_held_open:"Долго не закрыта",end_all:"Снять все запреты",end_lockdown:"Снять запрет",end_lockdown_text:"Карты снова будут открывать: {names}.",hours:"{count} ч",how_long:"На какое время",kept_unlocked:"Постоянно открыта",lock:"Запереть",lock_down:"Запретить",lock_down_all:"Запретить проход везде",lock_down_text:"Ни одна карта не сработает, пока администратор не снимет запрет. Кнопки выхода продолжат работать.",locked:"Заперта",locked_down:"Проход запрещён",minutes:"{count} мин",none:"Дверей пока нет",none_advice:"В настройках нажмите «Добавить дверь» и выберите считыватель и выход, который управляет замком.",open:"Не закрыта",scheduled:"По расписанию",shut:"Закрыта",unlock:"Открыть",unlock_for:"На время…",unlocked:"Отперта",unlocked_until:"До {time}",unreachable:"Замок не отвечает",until_locked:"Пока её не запрут"},exchange:{added_use:"Добавится к расходу",at:"Момент замены",book:"Записать замену",counted:"Старый счётчик по данным устройства",done:"Замена записана",final:"Конечное показание",final_reading:"Конечное показание старого, {unit}",first:"Начальное показание",first_reading:"Начальное показание нового, {unit}",in_use:"Работает",left_out:"Расход считается по импульсам, поэтому разница между двумя показаниями старого счётчика не учитывается. Чтобы учесть её, исправьте расход.",litres_per_pulse:"Литров на импульс у нового счётчика",new_begins:"Новый счётчик начинает с",none:"Замен не было.",old_ends:"Старый счётчик снят на",preview:"Проверить",pulses_per_gcal:"Импульсов на Гкал у нового счётчика",pulses_per_kwh:"Импульсов на кВт·ч у нового счётчика",retold:"Это исправит уже записанную замену, ещё один счётчик не добавится.",same_hint:"Оставьте пустым, если не изменилось.",serial:"Заводской номер нового счётчика",since:"С",succession:"Счётчики на этом месте",title:"Заменить счётчик",transmitter:"Передатчик нового счётчика",until:"По",unusual:"Это намного больше обычного расхода. Проверьте показания и время.",will_be_booked:"Что будет записано"},frames:{content:"Содержание и байты",filter:"Фильтр",filter_hint:"Любые слова или байты",hide_repeats:"Скрыть повторы",message:"Сообщение",no_line:"На этой линии больше нет устройств.",none:"Кадров пока не было",none_advice:"Кадры появляются здесь по мере обмена.",none_from_loggers:"УСПД передаёт кадры только во время сеанса связи. Чтобы увидеть их, нажмите кнопку на нём.",pause:"Пауза",paused:"На паузе",resume:"Продолжить",seen:"Кадров: {count}",skipped:"не показано из-за скорости: {count}",title:"Кадры",watch:"Смотреть кадры"},groups:{add:"Добавить группу",ask_delete:"Удалить группу «{name}»?",delete_text:"Её участники ({count}) сразу потеряют доступ к её дверям.",edit:"Изменить группу",group:"Группа",members:"Участники",name:"Название",none:"Групп пока нет",none_advice:"Группа даёт одни и те же двери многим людям, например всем жильцам. Добавьте группу, а затем включите в неё людей.",schedule_hint:"Расписания создаются в настройках Home Assistant, среди вспомогательных элементов.",title:"Группы"},lines:{address:"Адрес",battery_low:"Батарея разряжена",bus:"Шина",condition:"Состояние",device:"Устройство",faults_only:"Только с неполадками",good:"На связи",line:"Линия с опросом",listener:"Порт для входящих подключений УСПД",none:"Устройств пока нет",none_advice:"Добавьте в настройках считыватель, контроллер, УСПД, счётчик или шину.",poor:"Плохая связь",replies:"Ответы за пять минут",replies_damaged:"искажённых: {count}",replies_good:"верных: {count}",replies_late:"с опозданием: {count}",replies_missing:"пропущено: {count}",search_hint:"Линия, устройство или адрес",silent:"Нет связи",waiting:"Ожидание"},log:{all_granted:"Все проходы",all_refused:"Все отказы",by:"Пользователь: {user}",card:"Карта",changes:"Изменения и тревоги",door:"Дверь",event:"Событие",give:"Выдать…",none:"Записей пока нет",none_advice:"Поднесите карту к считывателю двери, и запись сразу появится здесь.",of_person:"Проходы и изменения",older:"Показать более ранние записи",passages:"У двери",person:"Человек",time:"Время",title:"Журнал проходов"},many:{apply:"Применить",ask_delete:"Удалить выбранных людей ({count})?",ask_text:"Изменение сразу вступит в силу для всех выбранных ({count}).",change:"Изменить…",done:"Выполнено для всех выбранных ({count})",give_door:"Дать доступ к двери",join:"Добавить в группу",last_day:"Задать последний день",leave:"Убрать из группы",no_last_day:"Убрать последний день",resume:"Возобновить доступ",suspend:"Приостановить доступ",take_door:"Убрать дверь, если её не даёт группа",title:"Изменить выбранных людей ({count})",what:"Что сделать"},meters:{account:"Лицевой счёт",area:"Помещение",ask_restore:"Вернуть эту запись?",ask_undo:"Отменить эту запись?",cost_last_month:"Стоимость за прошлый месяц",cost_this_month:"Стоимость за этот месяц",edit_details:"Изменить данные",kind:"Ресурс",last_contact:"Последняя связь",last_month:"Прошлый месяц",meter:"Счётчик",no_area:"Без помещения",no_other_entries:"Других записей нет.",none:"Счётчиков пока нет",none_advice:"В настройках нажмите шестерёнку у УСПД или приёмника и укажите, что он считает. Или импортируйте все счётчики из таблицы.",other_entries:"Прочие записи",reading:"Показание",remarks:"Примечания",restore:"Вернуть",review_text:"{entry}. Расход и стоимость будут пересчитаны.",search_hint:"Название, помещение, счёт или номер",serial:"Заводской номер",sort:"Сортировка",this_month:"Этот месяц",total:"Счётчиков: {count}",undo:"Отменить запись",undone:"отменено: {by}",verify_by:"Поверка до",with_remarks:"Только с примечаниями"},overview:{alarms:"Тревоги",all_well:"Всё в порядке",all_well_detail:"Тревог нет, связь с устройствами не потеряна. Если что-то случится, это появится здесь.",balance_less:"Насчитал на {amount} ({share} %) меньше подчинённых счётчиков за период {start} – {end}",balance_more:"Насчитал на {amount} ({share} %) больше подчинённых счётчиков за период {start} – {end}",balances:"Небаланс",batteries:"Разряженные батареи",devices:"Нет связи или плохая связь",doors:"Двери",repairs:"Исправления",verification:"Пора на поверку",verify_by:"Поверка до {day}",verify_overdue:"Срок поверки истёк {day}"},pages:{doors:"Двери",lines:"Линии",meters:"Счётчики",overview:"Обзор",people:"Люди"},people:{add:"Добавить человека",any_time:"В любое время",ask_delete:"Удалить человека «{name}»?",ask_suspend:"Приостановить доступ для «{name}»?",ask_take_away:"Убрать доступ?",delete_text:"Карты сразу перестанут работать. Проходы останутся в журнале. Отменить удаление нельзя.",details:"Данные",device_disabled:"Устройство этого человека деактивировано в Home Assistant, поэтому двери для него не открываются. Активируйте его в настройках.",find_by_card:"Найти по карте",find_by_card_text:"Дверь у этого считывателя сработает на карту как обычно.",last_passage:"Последний проход",name:"Имя",new:"Новый человек",newer_value:"Сейчас там «{value}». Сохраните ещё раз, чтобы заменить это значение.",nobody_found:"Никто не найден",none:"Людей пока нет",none_advice:"Добавьте первого человека или импортируйте список из таблицы.",note:"Примечание",own_doors:"Двери",own_doors_hint:"В дополнение к дверям выбранных групп.",resume:"Возобновить доступ",rights:"Группы и двери",schedule:"Расписание",schedule_hint:"Действует для отмеченных здесь дверей. У каждой группы расписание своё.",schedule_lost:"Удалённое расписание: доступа нет",search_hint:"Имя, примечание или номер карты",standing:"Состояние",suspend:"Приостановить",suspend_text:"Двери не будут открываться, пока вы не возобновите доступ. Карты остаются за человеком.",take_away_text:"У «{name}» больше не будет: {rights}.",total:"Человек: {count}"},prices:{from:"Действует с",from_hint:"Если не указать дату, первая цена действует за всё время, а следующая — с сегодняшнего дня.",hours_2:"Часы второй зоны",hours_3:"Часы третьей зоны",none:"У этого счётчика нет своей цены.",price:"Цена за {unit}",price_2:"Цена во второй зоне",price_3:"Цена в третьей зоне",set:"Задать цену",set_many:"Задать цену выбранным счётчикам ({count})",title:"Цены",zones:"Цены по зонам суток",zones_hint:"Часы пишутся как 23:00-07:00. Пустое поле ничего не меняет, а прочерк вместо часов убирает зону."},sheets:{added:"Добавлено",advice_meters:"Выберите файл XLSX или CSV, где на каждый счётчик есть строка. Перед сохранением вы увидите, что изменится.",advice_people:"Выберите файл XLSX или CSV, где на каждого человека есть строка. Перед сохранением вы увидите, что изменится.",all_remarks:"Скачать весь список ({count})",changed:"Изменено",checking:"Файл проверяется…",choose:"Выбрать файл",choose_another:"Выбрать другой файл",column:"Столбец",csv:"CSV",done:"Файл импортирован.",errors:"В файле есть ошибки ({count}), поэтому ничего не изменено. Исправьте их и выберите файл снова.",export:"Экспорт",file:"Файл",ignored_columns:"Эти столбцы не читаются: {names}",ignored_sheets:"Эти листы не читаются: {names}",import:"Импорт",import_meters:"Импорт счётчиков",import_people:"Импорт людей",importing:"Идёт импорт… Он продолжится, даже если уйти с этой страницы.",message:"Сообщение",other_table:"В файле есть и люди, и счётчики. Каждый список импортируется на своей странице.",preview:"Пока ничего не сохранено. Вот что сделает импорт.",remarks:"Замечания",row:"Строка",sample:"Образец",show_meters:"Показать счётчики",show_people:"Показать людей",unchanged:"Без изменений",upload_failed:"Не удалось отправить файл. Проверьте его размер и связь, затем выберите его снова.",will_be_added:"Будет добавлено",will_be_changed:"Будет изменено",will_be_unchanged:"Без изменений",xlsx:"Excel"},standings:{active:"Есть доступ",expired:"Срок истёк",no_card:"Нет карты",no_door:"Нет дверей",not_yet_valid:"Срок не начался",suspended:"Приостановлен"},statement:{ask_close:"Закрыть ведомость?",balance:"Небаланс",close:"Закрыть ведомость",close_text:"Ведомость за период {start} – {end} сохранится, а следующая закрытая начнётся с её конечных показаний. Отменить это нельзя.",closed:"Это закрытая ведомость. Каждый счётчик начинается с показания, которым закончилась предыдущая закрытая.",cost:"Стоимость",end_reading:"Конечное показание",estimated:"Знаком ≈ отмечены расчётные значения: не хватает показаний или цены.",start_reading:"Начальное показание",title:"Ведомость",use:"Расход"},units:{gcal:"Гкал",kwh:"кВт·ч",m3:"м³"},warnings:{continuous_flow:"Непрерывный расход",no_flow:"Нет расхода",stopped:"Устройство не запущено",verify:"Пора на поверку"}};var sH={en:e8,ru:H8},c5="en";function L8(C){c5=C.startsWith("ru")?"ru":"en"}function o(C,e={}){let[H="",V=""]=C.split(".");return(sH[c5][H]?.[V]??"").replace(/\{(\w+)\}/g,(t,a)=>{let n=e[a]??"";return typeof n=="number"?n.toLocaleString(c5):n})}var V8=C=>C.toLowerCase().replaceAll("ё","е");function W3(C){let e=V8(C).split(/\s+/).filter(Boolean);return(...H)=>{let V=e.length?V8(H.join(" ")):"";return e.every(L=>V.includes(L))}}var dH=1e3,l1=class C extends Error{constructor(H,V="",L=[],r={}){super(H);this.code=V;this.fields=L;this.facts=r}static of(H){if(H instanceof C)return H;let{message:V="",code:L,fields:r,facts:t}=H??{};return r?new C(V,L,r,t):L==="unauthorized"?new C(o("common.unauthorized"),L):T.isLive?(console.error(H),new C(o("common.unexpected"))):new C(o("common.connection_lost"),"offline")}},E4=class{constructor(){this.isLive=!1;this.isStale=!1;this.listeners=new Set;this.epoch=0;this.connect=()=>{clearTimeout(this.retry),this.stopNews?.(),this.stopNews=this.subscribe("overview/news",{},({topics:e})=>{this.isLive||this.setLive(!0);for(let H of e)this.tell(H)},()=>{this.setLive(!1),this.retry=setTimeout(this.connect,dH)})};this.lose=()=>{this.epoch+=1,this.setLive(!1)}}start(){this.hass.connection.addEventListener("ready",this.connect),this.hass.connection.addEventListener("disconnected",this.lose),this.connect()}stop(){this.hass.connection.removeEventListener("ready",this.connect),this.hass.connection.removeEventListener("disconnected",this.lose),clearTimeout(this.retry),this.stopNews?.(),this.isLive=this.isStale=!1}listen(e){return this.listeners.add(e),()=>this.listeners.delete(e)}tell(e){for(let H of[...this.listeners])H(e)}async read(e,H={}){if(!this.isLive)throw new l1(o("common.not_sent"),"offline");try{return await this.hass.connection.sendMessagePromise(t8(e,H))}catch(V){throw l1.of(V)}}async change(e,H={}){try{return await this.read(e,H)}finally{this.tell("all")}}subscribe(e,H,V,L){let r=this.epoch,t=!0,a=this.hass.connection.subscribeMessage(n=>{t&&("error"in n?L(l1.of(n.error)):V(n))},t8(e,H),{resubscribe:!1});return a.catch(n=>t&&L(l1.of(n))),()=>{t&&(t=!1,a.then(n=>r===this.epoch?n():void 0).catch(()=>{}))}}setLive(e){this.isLive=e,this.isStale=!e,this.tell("status"),e&&this.tell("all")}};function t8(C,e){return{...e,type:`fieldlink/${C}`,language:c5}}var T=new E4;var lH=60,r1=class{constructor(e,H,V={}){this.host=e;this.command=H;this.source=V;this.asked="";this.answered="";this.readings=0;this.isBusy=!1;this.isDue=!1;this.readSoon=()=>{this.isBusy?this.isDue=!0:document.hidden||this.read()};e.addController(this)}get isCurrent(){return this.answered===this.wanted}get wanted(){return JSON.stringify(this.source.fields?.()??{})}hostConnected(){this.asked="",document.addEventListener("visibilitychange",this.readSoon),this.stopListening=T.listen(e=>{e==="all"?this.read():this.source.topics?.some(H=>H===e)&&this.readSoon()}),this.host.requestUpdate()}hostDisconnected(){document.removeEventListener("visibilitychange",this.readSoon),this.stopListening?.(),this.stopListening=void 0,this.readings+=1,clearTimeout(this.timer)}hostUpdate(){this.wanted!==this.asked&&this.read()}async read(){if(!this.stopListening||!T.isLive)return;let{fields:e,onValue:H,every:V=lH,rest:L=0}=this.source,r=++this.readings;clearTimeout(this.timer),this.asked=this.wanted,this.isBusy=!0,this.isDue=!1;let t=await T.read(this.command,e?.()).catch(l1.of);r===this.readings&&(T.isLive&&(this.answered=this.asked),t instanceof l1?t.code!=="offline"&&(this.value=void 0,this.failure=t):(this.value=t,this.failure=void 0,H?.(t)),this.host.requestUpdate(),this.timer=setTimeout(()=>{this.isBusy=!1,this.timer=setTimeout(this.readSoon,this.isDue?0:V*1e3)},L*1e3))}};var D4="/fieldlink";function y0(){return location.pathname.slice(D4.length).replace(/^\/|\/$/g,"")}var r8=()=>location.pathname.startsWith(D4);function S1(C){return new URLSearchParams(location.search).get(C)??""}function j2(...C){return Object.fromEntries(C.map(e=>[e,S1(e)]))}function C1(C,e={}){let H=Object.entries(e).filter(L=>!!L[1]),V=new URLSearchParams(H).toString();return[[D4,C].filter(Boolean).join("/"),V].filter(Boolean).join("?")}function P5(C,{replace:e=!1}={}){e?history.replaceState(history.state,"",C):history.pushState(null,"",C),window.dispatchEvent(new CustomEvent("location-changed",{detail:{replace:e}}))}function I2(C){let e=Object.fromEntries(new URLSearchParams(location.search));P5(C1(y0(),{...e,...C}),{replace:!0})}function f7(C){let e=new AbortController;for(let H of["location-changed","popstate"])window.addEventListener(H,C,{signal:e.signal});return()=>e.abort()}function B5(C){Object.assign(document.createElement("a"),{href:C,target:"_blank",download:""}).click()}var M1=class extends a5{connectedCallback(){super.connectedCallback(),this.stopFollowing=f7(()=>this.requestUpdate())}disconnectedCallback(){super.disconnectedCallback(),this.stopFollowing?.()}createRenderRoot(){return this}},n1=C=>e=>{customElements.get(C)||customElements.define(C,e)};var i8=(C,e,H)=>{let V=new Map;for(let L=e;L<=H;L++)V.set(C[L],L);return V},A2=D3(class extends O5{constructor(C){if(super(C),C.type!==p5.CHILD)throw Error("repeat() can only be used in text expressions")}dt(C,e,H){let V;H===void 0?H=e:e!==void 0&&(V=e);let L=[],r=[],t=0;for(let a of C)L[t]=V?V(a,t):t,r[t]=H(a,t),t++;return{values:r,keys:L}}render(C,e,H){return this.dt(C,e,H).values}update(C,[e,H,V]){let L=J6(C),{values:r,keys:t}=this.dt(e,H,V);if(!Array.isArray(L))return this.ut=t,r;let a=this.ut??=[],n=[],d,c,m=0,u=L.length-1,Z=0,f=r.length-1;for(;m<=u&&Z<=f;)if(L[m]===null)m++;else if(L[u]===null)u--;else if(a[m]===t[Z])n[Z]=T5(L[m],r[Z]),m++,Z++;else if(a[u]===t[f])n[f]=T5(L[u],r[f]),u--,f--;else if(a[m]===t[f])n[f]=T5(L[m],r[f]),I3(C,n[f+1],L[m]),m++,f--;else if(a[u]===t[Z])n[Z]=T5(L[u],r[Z]),I3(C,L[m],L[u]),u--,Z++;else if(d===void 0&&(d=i8(t,Z,f),c=i8(a,m,u)),d.has(a[m]))if(d.has(a[u])){let b=c.get(t[Z]),D=b!==void 0?L[b]:null;if(D===null){let R=I3(C,L[m]);T5(R,r[Z]),n[Z]=R}else n[Z]=T5(D,r[Z]),I3(C,L[m],D),L[b]=null;Z++}else g7(L[u]),u--;else g7(L[m]),m++;for(;Z<=f;){let b=I3(C,n[f+1]);T5(b,r[Z]),n[Z++]=b}for(;m<=u;){let b=L[m++];b!==null&&g7(b)}return this.ut=t,$3(C,n),Z2}});var R5="—",o8={time:{hour:"numeric",minute:"2-digit"},precise:{hour:"2-digit",minute:"2-digit",second:"2-digit",fractionalSecondDigits:3},second:{hour:"numeric",minute:"2-digit",second:"2-digit"},day:{dateStyle:"medium"},moment:{dateStyle:"medium",timeStyle:"short"},dayOfMonth:{day:"numeric"},weekday:{weekday:"short",day:"numeric",month:"short"},month:{month:"long",year:"numeric"},shortMonth:{month:"short"},year:{year:"numeric"}},mH={"m³":"units.m3",kWh:"units.kwh",Gcal:"units.gcal"},AH={12:"h12",24:"h23"},pH=[["day",86400],["hour",3600],["minute",60]],I4=new Map;function r3(C,e){let{hass:H}=T,V=H.language.startsWith(c5)?H.language:"en-GB",{time_zone:L,currency:r}=H.config,t=[C,V,H.locale.time_format,L,r].join();return I4.has(t)||I4.set(t,e(V)),I4.get(t)}function x1(C,e="moment"){if(C===null)return R5;let{config:H,locale:V}=T.hass,L=e==="precise"?"h23":AH[V.time_format],r={...o8[e],timeZone:H.time_zone,hourCycle:L};return r3(e,t=>new Intl.DateTimeFormat(t,r)).format(C*1e3)}function u5(C){let e={...o8.day,timeZone:"UTC"};return r3("date",H=>new Intl.DateTimeFormat(H,e)).format(new Date(C))}function U3(C=Date.now()/1e3){let e={dateStyle:"short",timeStyle:"short"},H=T.hass.config.time_zone;return r3("iso",()=>new Intl.DateTimeFormat("sv",{...e,timeZone:H})).format(C*1e3).replace(" ","T")}var q2=C=>U3(C).slice(0,10);function F5(C){if(C===null)return R5;let e=Date.now()/1e3-C,[H,V]=pH.find(([,r])=>e>=r)??[];return H?r3("ago",r=>new Intl.RelativeTimeFormat(r,{style:"short"})).format(-Math.floor(e/V),H):o("common.just_now")}function $4(C,e=0){let H={minimumFractionDigits:e,maximumFractionDigits:3},V=r3(`number${e}`,L=>new Intl.NumberFormat(L,H));return C===null?R5:V.format(C)}function G3(C){let e=mH[C??""];return e?o(e):C??""}function F1(C,e){return C===null?R5:`${$4(C,3)} ${G3(e)}`.trim()}function i3(C){let{currency:e}=T.hass.config,H={style:"currency",currency:e,currencyDisplay:"narrowSymbol"},V=r3("money",L=>new Intl.NumberFormat(L,H));return C===null?R5:V.format(C)}var v5=(C,e)=>e&&C!==R5?`≈ ${C}`:C;function E5(C,e){return r3("order",H=>new Intl.Collator(H,{numeric:!0})).compare(C,e)}var $2="/config/integrations/integration/fieldlink",z3=C=>`/config/devices/device/${C}`;var cH={good:r7,warning:_4,bad:_4,plain:h6};function p2(C){return p`<svg class="icon" viewBox="0 0 24 24" aria-hidden="true"><path d=${C} /></svg>`}function W(C,e,H={}){return p`<button
    type="button"
    class="button ${H.kind??""}"
    aria-label=${H.of?`${C}: ${H.of}`:h}
    aria-disabled=${H.disabled?"true":h}
    @click=${()=>H.disabled||e()}
  >${H.icon?p2(H.icon):h}${C}</button>`}function N1(C,e,H={}){return p`<a
    class="button ${H.kind??""}"
    href=${e}
    aria-label=${H.of?`${C}: ${H.of}`:h}
  >${H.icon?p2(H.icon):h}${C}</a>`}function o3(C,e,H){return p`<button
    type="button"
    class="button quiet round"
    aria-label=${C}
    title=${C}
    aria-disabled=${H?h:"true"}
    @click=${H}
  >${p2(e)}</button>`}function G1(C,e="plain"){return p`<span class="chip ${e}">${C}</span>`}function i1(C,e="bad"){return p`<p class="notice ${e}" role=${e==="bad"?"alert":"status"}>
    ${p2(cH[e])}<span>${C}</span>
  </p>`}function $1(C,e=h,H){let V=p`<a class="button quiet round" href=${H??""} aria-label=${o("common.back")}>
    ${p2(s6)}
  </a>`;return p`<div class="heading">
    <div class="title">${H?V:h}<h1>${C}</h1></div>
    <div class="actions">${e}</div>
  </div>`}function c2(C,e,H=h){return p`<section class="card" aria-label=${C}>
    <div class="heading"><h2>${C}</h2><div class="actions">${H}</div></div>
    ${e}
  </section>`}function W1(C,e,H="",V=h){return p`<div class="empty">
    ${p2(C)}
    <p class="strong">${e}</p>
    ${H?p`<p class="muted">${H}</p>`:h}
    <div class="actions">${V}</div>
  </div>`}function b1(C,e){return C.failure?i1(C.failure.message):C.value!==void 0?e(C.value):p`<p class="loading" role="status">${o("common.loading")}</p>`}function N4(C,e,H){if(e<2)return h;let V=L=>L>=0&&L<e?()=>H(L):void 0;return p`<div class="pager">
    ${o3(o("common.previous_page"),i7,V(C-1))}
    <span>${o("common.page",{page:C+1,pages:e})}</span>
    ${o3(o("common.next_page"),R3,V(C+1))}
  </div>`}function D5(C,e,H,V){let L=Math.ceil(C.length/e),r=Math.max(0,Math.min(H||0,L-1));return[C.slice(r*e,(r+1)*e),N4(r,L,V)]}function h5(C){return p`<dl class="facts">
    ${C.map(([e,H])=>H?p`<div><dt>${e}</dt><dd>${H}</dd></div>`:h)}
  </dl>`}function M5(C,e){return(e??[]).filter(({id:H})=>C.includes(H)).map(({name:H})=>H)}var W4=class{constructor(e){this.data=new FormData(e)}text(e){return String(this.data.get(e)??"")}list(e){return this.data.getAll(e).map(String)}all(){return Object.fromEntries([...this.data.keys()].map(e=>[e,this.text(e)]))}},uH=0,Q3=class{constructor(e){this.host=e;this.isBusy=!1;this.id=`form${++uH}`}async submit(e,H){if(e.preventDefault(),this.isBusy)return!1;let V=e.target;this.show(void 0),this.isBusy=!0;try{return vH(V),await H(new W4(V)),!0}catch(L){let r=l1.of(L),t=r.fields.find(n=>V.elements.namedItem(n));this.show(r,t);let a=V.querySelector(`[name="${t}"]`);return a?.closest("details")?.setAttribute("open",""),a?.focus(),!1}finally{this.isBusy=!1,this.host.requestUpdate()}}show(e,H){this.failure=e,this.atFault=H,this.host.requestUpdate()}banner(){return this.failure&&!this.atFault?i1(this.failure.message):h}submitButton(e,H="primary"){return p`<button class="button ${H}" aria-disabled=${this.isBusy?"true":h}>
      ${e}
    </button>`}input(e,H,V={}){let{type:L="text",value:r="",required:t=!1}=V,a=`${this.id}-${e}`,n=this.atFault===e?"true":h,d=L==="lines"?p`<textarea id=${a} name=${e} rows="2" .defaultValue=${r}
            aria-invalid=${n} aria-describedby="${a}-notes"></textarea>`:p`<input id=${a} name=${e} value=${r} ?required=${t} autocomplete="off"
            type=${L==="decimal"?"text":L}
            inputmode=${L==="decimal"?"decimal":h}
            aria-invalid=${n} aria-describedby="${a}-notes" />`;return this.labelled(e,H,d,V.hint)}select(e,H,V,L={}){let r=`${this.id}-${e}`,t=({id:n,name:d})=>p`<option value=${n} ?selected=${n===L.value}>${d}</option>`,a=p`<select id=${r} name=${e} aria-describedby="${r}-notes"
      aria-invalid=${this.atFault===e?"true":h}>
      ${A2(V,({id:n})=>n,t)}
    </select>`;return this.labelled(e,H,a,L.hint)}ticks(e,H,V,L,r=""){let t=({id:a,name:n})=>p`<label class="tick">
      <input type="checkbox" name=${e} value=${a} ?checked=${L.includes(a)} />${n}
    </label>`;return p`<fieldset class="field" aria-describedby="${this.id}-${e}-notes">
      <legend>${H}</legend>
      <div class="tick-list">${A2(V,({id:a})=>a,t)}</div>
      ${this.notes(e,r)}
    </fieldset>`}labelled(e,H,V,L=""){return p`<div class="field">
      <label for="${this.id}-${e}">${H}</label>${V}${this.notes(e,L)}
    </div>`}notes(e,H){let V=this.atFault===e?this.failure?.message:"";return p`<div id="${this.id}-${e}-notes" class="notes">
      ${V?p`<span class="error" role="alert">${V}</span>`:h}
      ${H?p`<span class="muted">${H}</span>`:h}
    </div>`}};function vH(C){for(let{validity:e,name:H,required:V,value:L}of C.querySelectorAll("input")){if(e.badInput)throw new l1(o("common.bad_date"),"",[H]);if(V&&!L.trim())throw new l1(o("common.required"),"",[H])}}var x5=Symbol("stay"),hH=6e3,S7=class extends M1{constructor(){super(...arguments);this.form=new Q3(this);this.isDone=!1}close(H=!1){this.isDone=H,this.querySelector("dialog")?.close()}firstUpdated(){this.querySelector("dialog")?.showModal()}render(){let{title:H,body:V,action:L,isDanger:r,onInput:t}=this.spec,a=typeof L=="function"?L():L,n=W(o(a?"common.cancel":"common.close"),()=>this.close(),{kind:"quiet"});return p`<dialog aria-label=${H} @close=${this.closed}>
      <form
        novalidate
        @submit=${this.submit}
        @input=${()=>{t?.(),this.requestUpdate()}}
      >
        <h2>${H}</h2>
        ${V(this)} ${this.form.banner()}
        <div class="actions">
          ${n} ${a?this.form.submitButton(a,r?"danger filled":"primary"):h}
        </div>
      </form>
    </dialog>`}submit(H){this.form.submit(H,async V=>{try{await this.spec.submit?.(V)!==x5&&this.close(!0)}catch(L){throw this.isConnected||Y2(l1.of(L).message),L}})}closed(){this.remove(),this.onClose(this.isDone)}};S7=E([n1("fieldlink-dialog")],S7);var b0={},a8;function E1(C){return new Promise(e=>{let H=Object.assign(document.createElement("fieldlink-dialog"),{spec:C,onClose:e});b0.root?.querySelector(".dialogs")?.append(H)})}function i2(C,e,H,V){return E1({title:C,body:()=>p`<p>${e}</p>`,action:H,submit:V,isDanger:!0})}function U4(){for(let C of b0.root?.querySelectorAll("dialog")??[])C.close()}function Y2(C){let e=b0.root?.querySelector(".toast");e?.replaceChildren(C),clearTimeout(a8),a8=setTimeout(()=>e?.replaceChildren(),hH)}async function X2(C,e){try{await e()}catch(H){await E1({title:C,body:()=>p`<p role="alert">${l1.of(H).message}</p>`})}}var O0=D3(class extends O5{constructor(C){if(super(C),C.type!==p5.PROPERTY&&C.type!==p5.ATTRIBUTE&&C.type!==p5.BOOLEAN_ATTRIBUTE)throw Error("The `live` directive is not allowed on child or event bindings");if(!X6(C))throw Error("`live` bindings can only contain a single expression")}render(C){return C}update(C,[e]){if(e===Z2||e===h)return e;let H=C.element,V=C.name;if(C.type===p5.PROPERTY){if(e===H[V])return Z2}else if(C.type===p5.BOOLEAN_ATTRIBUTE){if(!!e===H.hasAttribute(V))return Z2}else if(C.type===p5.ATTRIBUTE&&H.getAttribute(V)===e+"")return Z2;return $3(C),e}});function G4(C,e){I2({[C]:e,page:""})}function M2(C,e,H={}){let{type:V="search",hint:L,usual:r="",failure:t}=H,a=t?.fields.includes(C)?t.message:"",n=({target:d})=>{d.validity.valid&&G4(C,d.value)};return p`<div class="field ${V}">
    <label for="filter-${C}">${e}</label>
    <input
      id="filter-${C}"
      type=${V}
      min=${V==="date"?"2000-01-01":h}
      max=${V==="date"?"2099-12-31":h}
      placeholder=${L??h}
      autocomplete="off"
      aria-invalid=${a?"true":h}
      .value=${S1(C)||r}
      @input=${n}
    />
    ${a?p`<span class="error" role="alert">${a}</span>`:h}
  </div>`}function g2(C,e,H,V){let L=({id:t,name:a})=>p`<option value=${t} .selected=${O0(t===S1(C))}>${a}</option>`,r=t=>"id"in t?L(t):p`<optgroup label=${t.name}>${t.choices.map(L)}</optgroup>`;return p`<div class="field">
    <label for="filter-${C}">${e}</label>
    <select
      id="filter-${C}"
      @change=${({target:t})=>G4(C,t.value)}
    >
      ${[{id:"",name:H},...V].map(r)}
    </select>
  </div>`}function K3(C,e){let H=({target:V})=>G4(C,V.checked?"1":"");return p`<label class="tick">
    <input type="checkbox" .checked=${!!S1(C)} @change=${H} />${e}
  </label>`}var j3=()=>Math.max(0,Number.parseInt(S1("page"),10)-1||0),q3=C=>I2({page:C?`${C+1}`:""});var Y3=class{constructor(e){this.host=e;this.ids=new Set}set(e,H){for(let V of e)H?this.ids.add(V):this.ids.delete(V);this.host.requestUpdate()}replace(e){this.ids.clear(),this.set(e,!0)}keepOnly(e){let H=new Set(this.ids.size?e:[]);for(let V of this.ids)H.has(V)||this.ids.delete(V)}clear(){this.replace([])}bar(e,H,V){return this.ids.size?p`<div class="selection" role="region" aria-label=${o("common.selection")}>
      <span class="strong" role="status">${o("common.selected",{count:this.ids.size})}</span>
      ${W(o("common.select_all",{count:e}),H,{kind:"quiet"})}
      ${W(o("common.select_none"),()=>this.clear(),{kind:"quiet"})}
      <div class="actions">${V}</div>
    </div>`:h}tick(e,H){let V=e.filter(L=>this.ids.has(L)).length;return p`<input
      type="checkbox"
      aria-label=${H}
      .checked=${O0(V===e.length)}
      .indeterminate=${O0(V>0&&V<e.length)}
      @change=${()=>this.set(e,V<e.length)}
    />`}};function z1(C){let{rows:e,group:H,sorting:V,ticks:L,key:r}=C,t=C.columns.filter(c=>c!==!1),a=c=>String(r?.(c)),n=(c,m)=>{let u=e[m-1],Z=H&&(!u||H(u)!==H(c))?H(c):"",f=t.length+(L?1:0),b=L&&o("common.select",{name:L.nameOf(c)});return p`
      ${Z?p`<tr class="group"><th colspan=${f} scope="colgroup">${Z}</th></tr>`:h}
      <tr>
        ${b?p`<td class="ticks">${L.selection.tick([a(c)],b)}</td>`:h}
        ${t.map(D=>xH(D,c))}
      </tr>`},d=L?.selection.tick(e.map(a),o("common.select_page"));return p`<div class="table">
    <table aria-label=${C.label} class=${L?"with-ticks":""}>
      <thead>
        <tr>
          ${d?p`<th class="ticks">${d}</th>`:h}
          ${t.map(c=>ZH(c,V))}
        </tr>
      </thead>
      <tbody>${r?A2(e,r,n):e.map(n)}</tbody>
    </table>
  </div>`}function xH({label:C,look:e,cell:H},V){let L=H(V),r=!L||L===h||Array.isArray(L)&&!L.length;return p`<td class="${e??""} ${r?"blank":""}" data-label=${C}>${L}</td>`}function ZH({label:C,look:e,sort:H},V){if(!(H&&V)){let t=e==="actions"?p`<span class="unseen">${C}</span>`:C;return p`<th scope="col" class=${e??""}>${t}</th>`}let L=V.isFalling?"descending":"ascending",r=V.by===H;return p`<th scope="col" class=${e??""} aria-sort=${r?L:h}>
    <button type="button" @click=${()=>V.onSort(H)}>
      ${C}${r?p2(V.isFalling?n6:d6):h}
    </button>
  </th>`}var M8=6,T0=class extends M1{constructor(){super(...arguments);this.text="";this.found=new r1(this,"people/search",{fields:()=>({text:this.text})})}firstUpdated(){this.querySelector("input")?.focus()}render(){let H=({target:V})=>{this.text=V.value};return p`<div class="field">
        <label for="person-search">${o("cards.find_person")}</label>
        <input id="person-search" type="search" autocomplete="off" @input=${H} />
      </div>
      <div class="choices" role="radiogroup" aria-label=${o("log.person")}>
        ${b1(this.found,gH)}
      </div>`}};E([y1()],T0.prototype,"text",2),T0=E([n1("fieldlink-person-picker")],T0);function gH({people:C,total:e}){let H=({id:L,name:r,note:t})=>p`<label class="tick">
    <input type="radio" name="person" value=${L} /><span>${r}<small>${t}</small></span>
  </label>`,V=e-M8;return p`${A2(C.slice(0,M8),({id:L})=>L,H)}
    ${e?h:p`<p class="muted">${o("common.nothing_found")}</p>`}
    ${V>0?p`<p class="muted">${o("cards.more_people",{count:V})}</p>`:h}`}function n8(C,e){let H=N1(o("cards.give_to_new"),C1("people/person",{card:C}),{icon:u0});return E1({title:o("cards.give_title"),body:()=>p`<p class="code">${e}</p>
      <fieldlink-person-picker></fieldlink-person-picker>
      <div class="inline">${H}</div>`,action:o("cards.give"),submit:async V=>{let L=V.text("person");if(!L)throw new l1(o("cards.choose_person"));await T.change("people/edit",{person:L,cards:{added:[C]}}),Y2(o("cards.given"))}})}var s8=["door","person","card","reason","start","end"],a3=class extends M1{constructor(){super(...arguments);this.person="";this.doors=[];this.reasons=new r1(this,"doors/reasons",{every:3600});this.newest=new r1(this,"doors/log",{fields:()=>this.filter,topics:["log","people","entries"],onValue:H=>this.join(H)})}get filter(){return this.person?{person_id:this.person}:j2(...s8)}render(){let H=()=>X2(o("common.download"),async()=>B5(await T.read("doors/log_file",this.filter))),{failure:V}=this.newest,L=!this.person&&s8.some(n=>V?.fields.includes(n)),r=!this.person&&Object.values(this.filter).some(Boolean),t=p`${this.person?h:this.filters()}
    ${L?h:b1(this.newest,n=>this.list(this.extended??n,r))}`,a=p`
      ${r?N1(o("common.clear_filters"),C1("doors"),{kind:"quiet"}):h}
      ${W(o("common.download"),H,{icon:D2,disabled:!!V})}`;return c2(o(this.person?"log.of_person":"log.title"),t,a)}filters(){let{failure:H}=this.newest,V=this.reasons.value??[],L=[{id:"granted",name:o("log.all_granted")},{id:"refused",name:o("log.all_refused")},{name:o("log.passages"),choices:V.filter(r=>r.is_passage)},{name:o("log.changes"),choices:V.filter(r=>!r.is_passage)}];return p`<div class="filters">
      ${g2("door",o("log.door"),o("common.all"),this.doors)}
      ${M2("person",o("log.person"))} ${M2("card",o("log.card"),{failure:H})}
      ${g2("reason",o("log.event"),o("common.all"),L)}
      ${M2("start",o("common.first_day"),{type:"date",failure:H})}
      ${M2("end",o("common.last_day"),{type:"date",failure:H})}
    </div>`}list(H,V){if(!H.entries.length)return V?W1(w4,o("common.nothing_found")):W1(w4,o("log.none"),o("log.none_advice"));let L=()=>X2(o("log.older"),()=>this.extend(H)),r=q2();return p`${z1({label:o("log.title"),rows:H.entries,key:({id:t})=>t,group:({at:t})=>q2(t)===r?o("common.today"):x1(t,"day"),columns:[{label:o("log.time"),cell:({at:t})=>x1(t,"second"),look:"brief"},{label:o("log.event"),cell:fH,look:"lead"},{label:o("log.door"),cell:({door:t})=>t,look:"bare"},!this.person&&{label:o("log.person"),cell:SH,look:"bare"},{label:o("log.card"),cell:_H,look:"wide"}]})}
    ${H.older?p`<div class="pager">${W(o("log.older"),L)}</div>`:h}`}async extend(H){let V=JSON.stringify(this.filter),L=await T.read("doors/log",{...this.filter,before:H.older});this.extended={entries:[...H.entries,...L.entries],older:L.older,filter:V},this.join(this.newest.value??H)}join(H){let{extended:V}=this,L=V?.entries.findIndex(({id:t})=>t===H.entries.at(-1)?.id)??-1,r=V&&L>=0&&V.filter===JSON.stringify(this.filter);this.extended=r?{...V,entries:[...H.entries,...V.entries.slice(L+1)]}:void 0}};E([a2()],a3.prototype,"person",2),E([a2({attribute:!1})],a3.prototype,"doors",2),E([y1()],a3.prototype,"extended",2),a3=E([n1("fieldlink-log")],a3);function fH({event:C,granted:e,user:H,detail:V}){let L=e===null?"plain":e?"good":"bad",r=[H&&o("log.by",{user:H}),V].filter(Boolean).join(" · ");return p`<span class="dot ${L}">${C}</span>${r?p`<small>${r}</small>`:h}`}function SH({person:C,person_id:e}){return e?p`<a href=${C1("people/person",{id:e})}>${C}</a>`:C}function _H({card:C,card_label:e,can_give:H}){if(!C)return h;let V=W(o("log.give"),()=>n8(C,e??C),{of:C});return p`<span class="inline">
    <span class="code" title=${e??C}>${C}</span>${H?V:h}
  </span>`}var wH=[5,15,30,60,120,240,480,720,1440],kH=12,X3=class extends M1{constructor(){super(...arguments);this.errors={};this.isUnfolded=!1;this.doors=new r1(this,"doors/list",{topics:["doors","entries"]})}render(){let H=this.doors.value??[];return p`${$1(o("pages.doors"),H.length>1?TH(H):h)}
      ${b1(this.doors,()=>H.length?this.grid(H):BH())}
      ${this.doors.failure?h:p`<fieldlink-log .doors=${H}></fieldlink-log>`}`}grid(H){let V=H.filter((t,a)=>this.isUnfolded||a<kH||yH(t)),L=()=>{this.isUnfolded=!0},r=W(o("common.show_all",{count:H.length}),L,{kind:"quiet"});return p`<div class="tiles">
        ${A2(V,({id:t})=>t,t=>this.tile(t))}
      </div>
      ${V.length<H.length?p`<div class="pager">${r}</div>`:h}`}tile(H){let[V,L,r]=bH(H),t=this.errors[H.id];return p`<section class="card door ${L}" aria-label=${H.name}>
      <div class="summary">
        <span class="badge">${p2(V)}</span>
        <div class="text">
          <h2><a href=${z3(H.device_id)}>${H.name}</a></h2>
          <span role="status">${r}</span>
        </div>
        <div class="chips">${OH(H)}</div>
      </div>
      <div class="actions">${H.is_disabled?h:this.actions(H)}</div>
      ${t?i1(t):h}
    </section>`}actions(H){let V=H.name,L=H.mode==="locked_down",r=H.mode==="kept_unlocked"||!!H.unlocked_until||H.is_scheduled;return p`
      ${W(o("doors.unlock"),()=>this.run(H,"open"),{of:V,kind:"primary",disabled:L})}
      ${W(o("doors.unlock_for"),()=>PH(H),{of:V,disabled:L})}
      ${L?W(o("doors.end_lockdown"),()=>l8([H]),{of:V}):W(o("doors.lock_down"),()=>d8(H),{of:V,kind:"danger"})}
      ${r?W(o("doors.lock"),()=>this.run(H,"lock"),{of:V}):h}`}async run(H,V){this.errors={...this.errors,[H.id]:""},await _7(V,[H]).catch(L=>{this.errors={...this.errors,[H.id]:l1.of(L).message}})}};E([y1()],X3.prototype,"errors",2),E([y1()],X3.prototype,"isUnfolded",2),X3=E([n1("fieldlink-doors")],X3);var yH=C=>C.mode!=="normal"||!!C.unlocked_until||C.is_locked===null||!!C.alarms.length;function bH(C){return C.is_disabled?[h0,"plain",o("doors.disabled")]:C.is_locked===null?[v6,"bad",o("doors.unreachable")]:C.is_locked?C.mode==="locked_down"?[k4,"bad",o("doors.locked")]:[a7,"good",o("doors.locked")]:[Z6,"warning",o("doors.unlocked")]}function OH(C){let e=x1(C.unlocked_until,"time");return[C.alarms.map(H=>G1(o(`doors.${H}`),"bad")),C.mode==="locked_down"&&G1(o("doors.locked_down"),"bad"),C.mode==="kept_unlocked"&&G1(o("doors.kept_unlocked"),"warning"),C.unlocked_until&&G1(o("doors.unlocked_until",{time:e}),"warning"),C.is_scheduled&&G1(o("doors.scheduled")),C.is_open===!0&&G1(o("doors.open"),"warning"),C.is_open===!1&&G1(o("doors.shut"))].filter(Boolean)}function _7(C,e){return T.change("doors/command",{command:C,doors:e?.map(({id:H})=>H)})}function TH(C){let e=C.filter(V=>V.mode==="locked_down"),H={kind:"danger",icon:k4};return p`
    ${e.length>1?W(o("doors.end_all"),()=>l8(e)):h}
    ${e.length<C.length?W(o("doors.lock_down_all"),()=>d8(),H):h}`}function d8(C){let e=C?o("doors.ask_lock_down",{name:C.name}):o("doors.ask_lock_down_all");return i2(e,o("doors.lock_down_text"),o("doors.lock_down"),()=>_7("lock_down",C&&[C]))}function l8(C){let e=C.map(({name:H})=>H).join(", ");return E1({title:o("doors.ask_end_lockdown"),body:()=>p`<p>${o("doors.end_lockdown_text",{names:e})}</p>`,action:o("doors.end_lockdown"),submit:()=>_7("end_lockdown",C)})}function PH(C){let H=[...wH.map(V=>({id:`${V}`,name:V<60?o("doors.minutes",{count:V}):o("doors.hours",{count:V/60})})),{id:"",name:o("doors.until_locked")}];return E1({title:o("doors.ask_unlock",{name:C.name}),body:({form:V})=>V.select("minutes",o("doors.how_long"),H,{value:"15"}),action:o("doors.unlock"),submit:V=>{let L=60*Number(V.text("minutes"));return L?T.change("doors/unlock_for",{door:C.id,seconds:L}):_7("keep_unlocked",[C])}})}function BH(){let C=N1(o("common.open_settings"),$2,{kind:"primary"});return p`<div class="card">
    ${W1(h0,o("doors.none"),o("doors.none_advice"),C)}
  </div>`}var w7={},z4=new Set,P0=class extends M1{constructor(){super(...arguments);this.kind="people"}connectedCallback(){super.connectedCallback(),z4.add(this)}disconnectedCallback(){super.disconnectedCallback(),z4.delete(this),w7[this.kind]?.stage==="done"&&delete w7[this.kind]}render(){let{kind:H}=this,V=w7[H],L=()=>B0(o("sheets.sample"),"sheets/sample",H),r=p`<p class="muted">${o(`sheets.advice_${H}`)}</p>
      <label class="button ${V?"":"primary"} file">
        ${o(V?"sheets.choose_another":"sheets.choose")}
        <input class="unseen" type="file" accept=".xlsx,.csv,.tsv,.txt"
          ?disabled=${V?.stage==="importing"} @change=${this.chosen} />
      </label>`,t=W(o("sheets.sample"),L,{icon:u6});return p`${$1(o(`sheets.import_${H}`),h,C1(H))}
      ${c2(o("sheets.file"),r,t)}
      ${V?c2(V.file.name,this.progress(V)):h}`}progress(H){let{stage:V,outcome:L,failure:r}=H;if(V==="checking"||V==="importing")return p`<p role="status">${o(`sheets.${V}`)}</p><progress></progress>`;if(r||!L)return i1(r?.message);if(L.errors.count)return p`${i1(o("sheets.errors",{count:L.errors.count}))}
      ${A8(L.errors)} ${p8(L)}`;let t=V==="done",a=["added","changed","unchanged"].map(d=>[o(t?`sheets.${d}`:`sheets.will_be_${d}`),o("common.count",{count:L[d]})]),n=t?N1(o(`sheets.show_${this.kind}`),C1(this.kind),{kind:"primary"}):W(o("sheets.import"),()=>m8(this.kind,H,!1),{kind:"primary"});return p`${i1(o(t?"sheets.done":"sheets.preview"),t?"good":"plain")}
      <div class="figures">${h5(a)}</div>
      ${A8(L.notes)} ${p8(L)}
      <div class="actions">${n}</div>`}async chosen({target:H}){let[V]=H.files??[];if(!V)return;let L={file:V,stage:"checking"};w7[this.kind]=L,await m8(this.kind,L,!0),H.value=""}};E([a2()],P0.prototype,"kind",2),P0=E([n1("fieldlink-import")],P0);async function m8(C,e,H){let V=L=>{Object.assign(e,L);for(let r of z4)r.requestUpdate()};V({stage:H?"checking":"importing",failure:void 0});try{let L={kind:C,file:await RH(e),dry_run:H},r=await T.change("sheets/import",L);V({stage:H?"checked":"done",outcome:r})}catch(L){V({stage:"checked",failure:l1.of(L)})}}async function RH(C){try{C.file=new File([await C.file.arrayBuffer()],C.file.name);let e=new FormData;return e.append("file",C.file,"sheet"),(await(await T.hass.fetchWithAuth("/api/file_upload",{method:"POST",body:e})).json()).file_id.toString()}catch{throw new l1(o("sheets.upload_failed"))}}function A8({count:C,first:e,url:H}){if(!C)return h;let V=()=>B5(H??""),L=e.some(({row:r})=>r);return p`${z1({label:o("sheets.remarks"),rows:e,columns:[L&&{label:o("sheets.row"),cell:({row:r})=>r},L&&{label:o("sheets.column"),cell:({row:r,column:t})=>r&&t},{label:o("sheets.message"),cell:({message:r})=>r,look:"wide"}]})}
  ${H?W(o("sheets.all_remarks",{count:C}),V,{icon:D2}):h}`}function p8({ignored_columns:C,ignored_sheets:e,has_other_table:H}){return[C.length&&o("sheets.ignored_columns",{names:C.join(", ")}),e.length&&o("sheets.ignored_sheets",{names:e.join(", ")}),H&&o("sheets.other_table")].map(L=>L?p`<p class="muted">${L}</p>`:h)}function B0(C,e,H){return X2(C,async()=>{let V=await T.read(e,{kind:H});await E1({title:C,body:()=>p`<div class="actions">${Q4(V)}</div>`})})}function Q4(C){return p`${W(o("sheets.xlsx"),()=>B5(C.xlsx_url),{icon:D2})}
  ${W(o("sheets.csv"),()=>B5(C.csv_url),{icon:D2})}`}var c8=2e3,FH=50,EH=15e5,I5=class extends M1{constructor(){super(...arguments);this.line=S1("id");this.frames=[];this.page=0;this.seen=0;this.skipped=0;this.lastAt=0;this.lastOfKind=new Map;this.lines=new r1(this,"lines/list")}get present(){return this.lines.value?.find(({name:H})=>H===this.line)}connectedCallback(){super.connectedCallback(),this.stopListening=T.listen(H=>H==="status"&&this.watch()),this.watch()}disconnectedCallback(){super.disconnectedCallback(),this.stopListening?.(),this.stopWatching?.()}render(){let H=this.lines.value&&!this.present,V=this.deviceNames(),L=[...V].map(([m,u])=>({id:m,name:u})),r=(this.paused??this.frames).filter(u8(V)),[t,a]=this.paused?[o("frames.resume"),_6]:[o("frames.pause"),f6],n=()=>X2(o("common.download"),()=>DH(r,V)),d=p`
      ${W(o("common.download"),n,{icon:D2,disabled:!r.length})}
      ${W(t,()=>this.togglePause(),{icon:a,kind:"primary"})}`,c=[o("frames.seen",{count:this.seen}),this.skipped&&o("frames.skipped",{count:this.skipped}),this.paused&&o("frames.paused")];return p`${$1(this.line,d,C1("lines"))}
      <div class="card frames">
        <div class="filters">
          ${M2("text",o("frames.filter"),{hint:o("frames.filter_hint")})}
          ${L.length>1?g2("device",o("lines.device"),o("common.all"),L):h}
          ${K3("changes",o("frames.hide_repeats"))}
        </div>
        ${H?i1(o("frames.no_line")):h}
        ${this.failure?i1(this.failure.message):h}
        <p class="muted">${c.filter(Boolean).join(" · ")}</p>
        ${this.list(r,V)}
      </div>`}list(H,V){if(!H.length){let t=this.present?.kind==="listener",a=o(t?"frames.none_from_loggers":"frames.none_advice");return this.seen?W1(Z0,o("common.nothing_found")):W1(Z0,o("frames.none"),a)}let[L,r]=D5(H,FH,this.page,t=>{this.paused??=this.frames,this.page=t});return p`${z1({label:o("frames.title"),rows:L,columns:[{label:o("log.time"),cell:({at:t})=>x1(t,"precise"),look:"brief"},{label:o("frames.message"),cell:({name:t,what:a})=>p`${t}<small>${a}</small>`,look:"lead"},V.size>0&&{label:o("lines.device"),cell:({address:t})=>V.get(t)??t,look:"wide"},{label:o("frames.content"),cell:({meaning:t,hex:a})=>p`${t}<small class="code">${a}</small>`,look:"wide"}]})}
    ${r}`}togglePause(){this.paused=this.paused?void 0:this.frames,this.page=0}watch(){if(this.stopWatching?.(),!T.isLive)return;this.failure=void 0;let H=!0;this.stopWatching=T.subscribe("lines/frames",{line:this.line},({frames:V,skipped:L})=>{this.add(H?V.filter(([r])=>r>this.lastAt):V,L),H=!1},V=>{this.failure=V})}add(H,V){let L=H.map(([n,d,c,m,u,Z])=>{let f=`${d} ${c} ${m}`,b=this.lastOfKind.get(f)===u+Z;return this.lastOfKind.set(f,u+Z),{at:n,address:d,what:c,name:m,meaning:u,hex:Z,isRepeat:b}});this.lastAt=L.at(-1)?.at??this.lastAt,this.seen+=H.length+V,this.skipped+=V;let r=[...L.reverse(),...this.frames],t=u8(this.deviceNames()),a=c8;this.frames=r.filter((n,d)=>t(n)&&a-- >0||d<c8)}deviceNames(){let H=this.present?.devices??[];return new Map(H.filter(V=>V.address).map(({address:V,name:L})=>[V,L]))}};E([y1()],I5.prototype,"frames",2),E([y1()],I5.prototype,"paused",2),E([y1()],I5.prototype,"page",2),E([y1()],I5.prototype,"failure",2),I5=E([n1("fieldlink-frames")],I5);function u8(C){let{text:e,device:H,changes:V}=j2("text","device","changes"),L=W3(e);return({address:r,what:t,name:a,meaning:n,hex:d,isRepeat:c})=>!(V&&c)&&(!H||r===H)&&L(C.get(r)??r,t,a,n,d)}async function DH(C,e){let H=EH,V=C.map(L=>[L.at,e.get(L.address)??L.address,L.what,L.name,L.meaning,L.hex]).filter(L=>(H-=L.join().length,H>0));B5(await T.read("lines/frames_file",{frames:V.reverse()}))}var K4={silent:"bad",poor:"warning",waiting:"plain",good:"good"},IH=["good","damaged","late","missing"],$H=20,R0=class extends M1{constructor(){super(...arguments);this.pages=new Map;this.lines=new r1(this,"lines/list",{topics:["entries"],every:2,rest:1})}render(){return p`${$1(o("pages.lines"))} ${b1(this.lines,H=>this.all(H))}`}all(H){if(!H.length){let n=N1(o("common.open_settings"),$2,{kind:"primary"});return W1(x0,o("lines.none"),o("lines.none_advice"),n)}let{text:V,faults:L}=j2("text","faults"),r=W3(V),t=n=>n.devices.filter(d=>r(n.name,d.name,d.address)&&(!L||d.condition!=="good")),a=H.filter(n=>t(n).length);return p`<div class="filters">
        ${M2("text",o("common.search"),{hint:o("lines.search_hint")})}
        ${K3("faults",o("lines.faults_only"))}
      </div>
      ${A2(a,({name:n})=>n,n=>this.line(n,t(n)))}
      ${a.length?h:W1(x0,o("common.nothing_found"))}`}line({name:H,kind:V,devices:L},r){let[t,a]=D5(r,$H,this.pages.get(H)??0,c=>{this.pages=new Map(this.pages).set(H,c)}),n=Object.keys(K4).map(c=>{let m=L.filter(u=>u.condition===c).length;return m?G1(`${o(`lines.${c}`)}: ${m}`,K4[c]):h}),d={icon:Z0,of:H};return p`<section class="card" aria-label=${H}>
      <div class="heading">
        <h2>${H}<small>${o(`lines.${V}`)}</small></h2>
        <div class="actions">
          ${n} ${N1(o("frames.watch"),C1("lines/frames",{id:H}),d)}
        </div>
      </div>
      ${z1({label:H,rows:t,key:c=>c.device_id??c.name,columns:[{label:o("lines.device"),cell:NH,look:"lead"},{label:o("lines.condition"),cell:WH,look:"wide"},{label:o("lines.address"),cell:({address:c})=>c},L.some(({heard_at:c})=>c)&&{label:o("meters.last_contact"),cell:UH},L.some(({replies:c})=>c)&&{label:o("lines.replies"),cell:GH}]})}
      ${a}
    </section>`}};E([y1()],R0.prototype,"pages",2),R0=E([n1("fieldlink-lines")],R0);function NH({name:C,device_id:e}){return p`<a href=${e?z3(e):$2}>${C}</a>`}function WH({condition:C,cause:e,is_battery_low:H}){return p`<span class="dot ${K4[C]}">${o(`lines.${C}`)}</span>
    ${H?G1(o("lines.battery_low"),"warning"):h}<small>${e}</small>`}function UH({heard_at:C}){return C&&p`<span title=${x1(C)}>${F5(C)}</span>`}function GH({replies:C}){return IH.filter(H=>C?.[H]).map(H=>o(`lines.replies_${H}`,{count:C?.[H]??0})).join(", ")}var zH="uplot",QH="u-hz",KH="u-vt",jH="u-title",qH="u-wrap",YH="u-under",XH="u-over",JH="u-axis",s3="u-off",CV="u-select",eV="u-cursor-x",HV="u-cursor-y",VV="u-cursor-pt",LV="u-legend",tV="u-live",rV="u-inline",iV="u-series",oV="u-marker",v8="u-label",aV="u-value",E0="width",D0="height";var h8="bottom",J3="left",j4="right",s9="#000",x8=s9+"0",q4="mousemove",Z8="mousedown",Y4="mouseup",g8="mouseenter",f8="mouseleave",S8="dblclick",MV="resize",nV="scroll",_8="change",T7="dppxchange",d9="--",r0=typeof window<"u",H9=r0?document:null,e0=r0?window:null,sV=r0?navigator:null,p1,k7;function V9(){let C=devicePixelRatio;p1!=C&&(p1=C,k7&&t9(_8,k7,V9),k7=matchMedia(`(min-resolution: ${p1-.001}dppx) and (max-resolution: ${p1+.001}dppx)`),d3(_8,k7,V9),e0.dispatchEvent(new CustomEvent(T7)))}function y2(C,e){if(e!=null){let H=C.classList;!H.contains(e)&&H.add(e)}}function L9(C,e){let H=C.classList;H.contains(e)&&H.remove(e)}function O1(C,e,H){C.style[e]=H+"px"}function J2(C,e,H,V){let L=H9.createElement(C);return e!=null&&y2(L,e),H?.insertBefore(L,V),L}function N2(C,e){return J2("div",C,e)}var w8=new WeakMap;function n5(C,e,H,V,L){let r="translate("+e+"px,"+H+"px)",t=w8.get(C);r!=t&&(C.style.transform=r,w8.set(C,r),e<0||H<0||e>V||H>L?y2(C,s3):L9(C,s3))}var k8=new WeakMap;function y8(C,e,H){let V=e+H,L=k8.get(C);V!=L&&(k8.set(C,V),C.style.background=e,C.style.borderColor=H)}var b8=new WeakMap;function O8(C,e,H,V){let L=e+""+H,r=b8.get(C);L!=r&&(b8.set(C,L),C.style.height=H+"px",C.style.width=e+"px",C.style.marginLeft=V?-e/2+"px":0,C.style.marginTop=V?-H/2+"px":0)}var l9={passive:!0},dV={...l9,capture:!0};function d3(C,e,H,V){e.addEventListener(C,H,V?dV:l9)}function t9(C,e,H,V){e.removeEventListener(C,H,l9)}r0&&V9();function C5(C,e,H,V){let L;H=H||0,V=V||e.length-1;let r=V<=2147483647;for(;V-H>1;)L=r?H+V>>1:b2((H+V)/2),e[L]<C?H=L:V=L;return C-e[H]<=e[V]-C?H:V}function rC(C){return(H,V,L)=>{let r=-1,t=-1;for(let a=V;a<=L;a++)if(C(H[a])){r=a;break}for(let a=L;a>=V;a--)if(C(H[a])){t=a;break}return[r,t]}}var iC=C=>C!=null,oC=C=>C!=null&&C>0,R7=rC(iC),lV=rC(oC);function mV(C,e,H,V=0,L=!1){let r=L?lV:R7,t=L?oC:iC;[e,H]=r(C,e,H);let a=C[e],n=C[e];if(e>-1)if(V==1)a=C[e],n=C[H];else if(V==-1)a=C[H],n=C[e];else for(let d=e;d<=H;d++){let c=C[d];t(c)&&(c<a?a=c:c>n&&(n=c))}return[a??Z1,n??-Z1]}function F7(C,e,H,V){let L=B8(C),r=B8(e);C==e&&(L==-1?(C*=H,e/=H):(C/=H,e*=H));let t=H==10?Z5:aC,a=L==1?b2:W2,n=r==1?W2:b2,d=a(t(Y1(C))),c=n(t(Y1(e))),m=H0(H,d),u=H0(H,c);return H==10&&(d<0&&(m=g1(m,-d)),c<0&&(u=g1(u,-c))),V||H==2?(C=m*L,e=u*r):(C=dC(C,m),e=E7(e,u)),[C,e]}function m9(C,e,H,V){let L=F7(C,e,H,V);return C==0&&(L[0]=0),e==0&&(L[1]=0),L}var A9=.1,T8={mode:3,pad:A9},$0={pad:0,soft:null,mode:0},AV={min:$0,max:$0};function P7(C,e,H,V){return D7(H)?P8(C,e,H):($0.pad=H,$0.soft=V?0:null,$0.mode=V?3:0,P8(C,e,AV))}function m1(C,e){return C??e}function pV(C,e,H){for(e=m1(e,0),H=m1(H,C.length-1);e<=H;){if(C[e]!=null)return!0;e++}return!1}function P8(C,e,H){let V=H.min,L=H.max,r=m1(V.pad,0),t=m1(L.pad,0),a=m1(V.hard,-Z1),n=m1(L.hard,Z1),d=m1(V.soft,Z1),c=m1(L.soft,-Z1),m=m1(V.mode,0),u=m1(L.mode,0),Z=e-C,f=Z5(Z),b=u2(Y1(C),Y1(e)),D=Z5(b),R=Y1(D-f);(Z<1e-24||R>10)&&(Z=0,(C==0||e==0)&&(Z=1e-24,m==2&&d!=Z1&&(r=0),u==2&&c!=-Z1&&(t=0)));let _=Z||b||1e3,z=Z5(_),w=H0(10,b2(z)),e1=_*(Z==0?C==0?.1:1:r),F=g1(dC(C-e1,w/10),24),H1=C>=d&&(m==1||m==3&&F<=d||m==2&&F>=d)?d:Z1,Y=u2(a,F<H1&&C>=H1?H1:e5(H1,F)),t1=_*(Z==0?e==0?.1:1:t),q=g1(E7(e+t1,w/10),24),k=e<=c&&(u==1||u==3&&q>=c||u==2&&q<=c)?c:-Z1,J=e5(n,q>k&&e<=k?k:u2(k,q));return Y==J&&Y==0&&(J=100),[Y,J]}var cV=new Intl.NumberFormat(r0?sV.language:"en-US"),p9=C=>cV.format(C),O2=Math,O7=O2.PI,Y1=O2.abs,b2=O2.floor,q1=O2.round,W2=O2.ceil,e5=O2.min,u2=O2.max,H0=O2.pow,B8=O2.sign,Z5=O2.log10,aC=O2.log2,uV=(C,e=1)=>O2.sinh(C)*e,X4=(C,e=1)=>O2.asinh(C/e),Z1=1/0;function R8(C){return(Z5((C^C>>31)-(C>>31))|0)+1}function r9(C,e,H){return e5(u2(C,e),H)}function MC(C){return typeof C=="function"}function o1(C){return MC(C)?C:()=>C}var vV=()=>{},nC=C=>C,sC=(C,e)=>e,hV=C=>null,F8=C=>!0,E8=(C,e)=>C==e,xV=/\.\d*?(?=9{6,}|0{6,})/gm,l3=C=>{if(mC(C)||N5.has(C))return C;let e=`${C}`,H=e.match(xV);if(H==null)return C;let V=H[0].length-1;if(e.indexOf("e-")!=-1){let[L,r]=e.split("e");return+`${l3(L)}e${r}`}return g1(C,V)};function M3(C,e){return l3(g1(l3(C/e))*e)}function E7(C,e){return l3(W2(l3(C/e))*e)}function dC(C,e){return l3(b2(l3(C/e))*e)}function g1(C,e=0){if(mC(C))return C;let H=10**e,V=C*H*(1+Number.EPSILON);return q1(V)/H}var N5=new Map;function lC(C){return((""+C).split(".")[1]||"").length}function W0(C,e,H,V){let L=[],r=V.map(lC);for(let t=e;t<H;t++){let a=Y1(t),n=g1(H0(C,t),a);for(let d=0;d<V.length;d++){let c=C==10?+`${V[d]}e${t}`:V[d]*n,m=(t>=0?0:a)+(t>=r[d]?0:r[d]),u=C==10?c:g1(c,m);L.push(u),N5.set(u,m)}}return L}var N0={},c9=[],V0=[null,null],$5=Array.isArray,mC=Number.isInteger,ZV=C=>C===void 0;function D8(C){return typeof C=="string"}function D7(C){let e=!1;if(C!=null){let H=C.constructor;e=H==null||H==Object}return e}function gV(C){return C!=null&&typeof C=="object"}var fV=Object.getPrototypeOf(Uint8Array),AC="__proto__";function L0(C,e=D7){let H;if($5(C)){let V=C.find(L=>L!=null);if($5(V)||e(V)){H=Array(C.length);for(let L=0;L<C.length;L++)H[L]=L0(C[L],e)}else H=C.slice()}else if(C instanceof fV)H=C.slice();else if(e(C)){H={};for(let V in C)V!=AC&&(H[V]=L0(C[V],e))}else H=C;return H}function Q1(C){let e=arguments;for(let H=1;H<e.length;H++){let V=e[H];for(let L in V)L!=AC&&(D7(C[L])?Q1(C[L],L0(V[L])):C[L]=L0(V[L]))}return C}var SV=0,_V=1,wV=2;function kV(C,e,H){for(let V=0,L,r=-1;V<e.length;V++){let t=e[V];if(t>r){for(L=t-1;L>=0&&C[L]==null;)C[L--]=null;for(L=t+1;L<H&&C[L]==null;)C[r=L++]=null}}}function yV(C,e){if(TV(C)){let t=C[0].slice();for(let a=1;a<C.length;a++)t.push(...C[a].slice(1));return PV(t[0])||(t=OV(t)),t}let H=new Set;for(let t=0;t<C.length;t++){let n=C[t][0],d=n.length;for(let c=0;c<d;c++)H.add(n[c])}let V=[Array.from(H).sort((t,a)=>t-a)],L=V[0].length,r=new Map;for(let t=0;t<L;t++)r.set(V[0][t],t);for(let t=0;t<C.length;t++){let a=C[t],n=a[0];for(let d=1;d<a.length;d++){let c=a[d],m=Array(L).fill(void 0),u=e?e[t][d]:_V,Z=[];for(let f=0;f<c.length;f++){let b=c[f],D=r.get(n[f]);b===null?u!=SV&&(m[D]=b,u==wV&&Z.push(D)):m[D]=b}kV(m,Z,L),V.push(m)}}return V}var bV=typeof queueMicrotask>"u"?C=>Promise.resolve().then(C):queueMicrotask;function OV(C){let e=C[0],H=e.length,V=Array(H);for(let r=0;r<V.length;r++)V[r]=r;V.sort((r,t)=>e[r]-e[t]);let L=[];for(let r=0;r<C.length;r++){let t=C[r],a=Array(H);for(let n=0;n<H;n++)a[n]=t[V[n]];L.push(a)}return L}function TV(C){let e=C[0][0],H=e.length;for(let V=1;V<C.length;V++){let L=C[V][0];if(L.length!=H)return!1;if(L!=e){for(let r=0;r<H;r++)if(L[r]!=e[r])return!1}}return!0}function PV(C,e=100){let H=C.length;if(H<=1)return!0;let V=0,L=H-1;for(;V<=L&&C[V]==null;)V++;for(;L>=V&&C[L]==null;)L--;if(L<=V)return!0;let r=u2(1,b2((L-V+1)/e));for(let t=C[V],a=V+r;a<=L;a+=r){let n=C[a];if(n!=null){if(n<=t)return!1;t=n}}return!0}var pC=["January","February","March","April","May","June","July","August","September","October","November","December"],cC=["Sunday","Monday","Tuesday","Wednesday","Thursday","Friday","Saturday"];function uC(C){return C.slice(0,3)}var BV=cC.map(uC),RV=pC.map(uC),FV={MMMM:pC,MMM:RV,WWWW:cC,WWW:BV};function F0(C){return(C<10?"0":"")+C}function EV(C){return(C<10?"00":C<100?"0":"")+C}var DV={YYYY:C=>C.getFullYear(),YY:C=>(C.getFullYear()+"").slice(2),MMMM:(C,e)=>e.MMMM[C.getMonth()],MMM:(C,e)=>e.MMM[C.getMonth()],MM:C=>F0(C.getMonth()+1),M:C=>C.getMonth()+1,DD:C=>F0(C.getDate()),D:C=>C.getDate(),WWWW:(C,e)=>e.WWWW[C.getDay()],WWW:(C,e)=>e.WWW[C.getDay()],HH:C=>F0(C.getHours()),H:C=>C.getHours(),h:C=>{let e=C.getHours();return e==0?12:e>12?e-12:e},AA:C=>C.getHours()>=12?"PM":"AM",aa:C=>C.getHours()>=12?"pm":"am",a:C=>C.getHours()>=12?"p":"a",mm:C=>F0(C.getMinutes()),m:C=>C.getMinutes(),ss:C=>F0(C.getSeconds()),s:C=>C.getSeconds(),fff:C=>EV(C.getMilliseconds())};function u9(C,e){e=e||FV;let H=[],V=/\{([a-z]+)\}|[^{]+/gi,L;for(;L=V.exec(C);)H.push(L[0][0]=="{"?DV[L[1]]:L[0]);return r=>{let t="";for(let a=0;a<H.length;a++)t+=typeof H[a]=="string"?H[a]:H[a](r,e);return t}}var IV=new Intl.DateTimeFormat().resolvedOptions().timeZone;function $V(C,e){let H;return e=="UTC"||e=="Etc/UTC"?H=new Date(+C+C.getTimezoneOffset()*6e4):e==IV?H=C:(H=new Date(C.toLocaleString("en-US",{timeZone:e})),H.setMilliseconds(C.getMilliseconds())),H}var vC=C=>C%1==0,B7=[1,2,2.5,5],NV=W0(10,-32,0,B7),hC=W0(10,0,32,B7),WV=hC.filter(vC),n3=NV.concat(hC),v9=`
`,xC="{YYYY}",I8=v9+xC,ZC="{M}/{D}",I0=v9+ZC,y7=I0+"/{YY}",gC="{aa}",UV="{h}:{mm}",C0=UV+gC,$8=v9+C0,N8=":{ss}",u1=null;function fC(C){let e=C*1e3,H=e*60,V=H*60,L=V*24,r=L*30,t=L*365,n=(C==1?W0(10,0,3,B7).filter(vC):W0(10,-3,0,B7)).concat([e,e*5,e*10,e*15,e*30,H,H*5,H*10,H*15,H*30,V,V*2,V*3,V*4,V*6,V*8,V*12,L,L*2,L*3,L*4,L*5,L*6,L*7,L*8,L*9,L*10,L*15,r,r*2,r*3,r*4,r*6,t,t*2,t*5,t*10,t*25,t*50,t*100]),d=[[t,xC,u1,u1,u1,u1,u1,u1,1],[L*28,"{MMM}",I8,u1,u1,u1,u1,u1,1],[L,ZC,I8,u1,u1,u1,u1,u1,1],[V,"{h}"+gC,y7,u1,I0,u1,u1,u1,1],[H,C0,y7,u1,I0,u1,u1,u1,1],[e,N8,y7+" "+C0,u1,I0+" "+C0,u1,$8,u1,1],[C,N8+".{fff}",y7+" "+C0,u1,I0+" "+C0,u1,$8,u1,1]];function c(m){return(u,Z,f,b,D,R)=>{let _=[],z=D>=t,w=D>=r&&D<t,e1=m(f),F=g1(e1*C,3),H1=J4(e1.getFullYear(),z?0:e1.getMonth(),w||z?1:e1.getDate()),Y=g1(H1*C,3);if(w||z){let t1=w?D/r:0,q=z?D/t:0,k=F==Y?F:g1(J4(H1.getFullYear()+q,H1.getMonth()+t1,1)*C,3),J=new Date(q1(k/C)),I=J.getFullYear(),K=J.getMonth();for(let G=0;k<=b;G++){let a1=J4(I+q*G,K+t1*G,1),U=a1-m(g1(a1*C,3));k=g1((+a1+U)*C,3),k<=b&&_.push(k)}}else{let t1=D>=L?L:D,q=b2(f)-b2(F),k=Y+q+E7(F-Y,t1);_.push(k);let J=m(k),I=J.getHours()+J.getMinutes()/H+J.getSeconds()/V,K=D/V,G=u.axes[Z]._space,a1=R/G;for(;k=g1(k+D,C==1?0:3),!(k>b);)if(K>1){let U=b2(g1(I+K,6))%24,s1=m(k).getHours()-U;s1>1&&(s1=-1),k-=s1*V,I=(I+K)%24;let v1=_[_.length-1];g1((k-v1)/D,3)*a1>=.7&&_.push(k)}else _.push(k)}return _}}return[n,d,c]}var[GV,zV,QV]=fC(1),[KV,jV,qV]=fC(.001);W0(2,-53,53,[1]);function W8(C,e){return C.map(H=>H.map((V,L)=>L==0||L==8||V==null?V:e(L==1||H[8]==0?V:H[1]+V)))}function U8(C,e){return(H,V,L,r,t)=>{let a=e.find(f=>t>=f[0])||e[e.length-1],n,d,c,m,u,Z;return V.map(f=>{let b=C(f),D=b.getFullYear(),R=b.getMonth(),_=b.getDate(),z=b.getHours(),w=b.getMinutes(),e1=b.getSeconds(),F=D!=n&&a[2]||R!=d&&a[3]||_!=c&&a[4]||z!=m&&a[5]||w!=u&&a[6]||e1!=Z&&a[7]||a[1];return n=D,d=R,c=_,m=z,u=w,Z=e1,F(b)})}}function YV(C,e){let H=u9(e);return(V,L,r,t,a)=>L.map(n=>H(C(n)))}function J4(C,e,H){return new Date(C,e,H)}function G8(C,e){return e(C)}var XV="{YYYY}-{MM}-{DD} {h}:{mm}{aa}";function z8(C,e){return(H,V,L,r)=>r==null?d9:e(C(V))}function JV(C,e){let H=C.series[e];return H.width?H.stroke(C,e):H.points.width?H.points.stroke(C,e):null}function CL(C,e){return C.series[e].fill(C,e)}var eL={show:!0,live:!0,isolate:!1,mount:vV,markers:{show:!0,width:2,stroke:JV,fill:CL,dash:"solid"},idx:null,idxs:null,values:[]};function HL(C,e){let H=C.cursor.points,V=N2(),L=H.size(C,e);O1(V,E0,L),O1(V,D0,L);let r=L/-2;O1(V,"marginLeft",r),O1(V,"marginTop",r);let t=H.width(C,e,L);return t&&O1(V,"borderWidth",t),V}function VL(C,e){let H=C.series[e].points;return H._fill||H._stroke}function LL(C,e){let H=C.series[e].points;return H._stroke||H._fill}function tL(C,e){return C.series[e].points.size}var C9=[0,0];function rL(C,e,H){return C9[0]=e,C9[1]=H,C9}function b7(C,e,H,V=!0){return L=>{L.button==0&&(!V||L.target==e)&&H(L)}}function e9(C,e,H,V=!0){return L=>{(!V||L.target==e)&&H(L)}}var iL={show:!0,x:!0,y:!0,lock:!1,move:rL,points:{one:!1,show:HL,size:tL,width:0,stroke:LL,fill:VL},bind:{mousedown:b7,mouseup:b7,click:b7,dblclick:b7,mousemove:e9,mouseleave:e9,mouseenter:e9},drag:{setScale:!0,x:!0,y:!1,dist:0,uni:null,click:(C,e)=>{e.stopPropagation(),e.stopImmediatePropagation()},_x:!1,_y:!1},focus:{dist:(C,e,H,V,L)=>V-L,prox:-1,bias:0},hover:{skip:[void 0],prox:null,bias:0},left:-10,top:-10,idx:null,dataIdx:null,idxs:null,event:null},SC={show:!0,stroke:"rgba(0,0,0,0.07)",width:2},h9=Q1({},SC,{filter:sC}),_C=Q1({},h9,{size:10}),wC=Q1({},SC,{show:!1}),x9='12px system-ui, -apple-system, "Segoe UI", Roboto, "Helvetica Neue", Arial, "Noto Sans", sans-serif, "Apple Color Emoji", "Segoe UI Emoji", "Segoe UI Symbol", "Noto Color Emoji"',kC="bold "+x9,yC=1.5,Q8={show:!0,scale:"x",stroke:s9,space:50,gap:5,alignTo:1,size:50,labelGap:0,labelSize:30,labelFont:kC,side:2,grid:h9,ticks:_C,border:wC,font:x9,lineGap:yC,rotate:0},oL="Value",aL="Time",K8={show:!0,scale:"x",auto:!1,sorted:1,min:Z1,max:-Z1,idxs:[]};function ML(C,e,H,V,L){return e.map(r=>r==null?"":p9(r))}function nL(C,e,H,V,L,r,t){let a=[],n=N5.get(L)||0;H=t?H:g1(E7(H,L),n);for(let d=H;d<=V;d=g1(d+L,n))a.push(Object.is(d,-0)?0:d);return a}function i9(C,e,H,V,L,r,t){let a=[],n=C.scales[C.axes[e].scale].log,d=n==10?Z5:aC,c=b2(d(H));L=H0(n,c),n==10&&(L=n3[C5(L,n3)]);let m=H,u=L*n;n==10&&(u=n3[C5(u,n3)]);do a.push(m),m=m+L,n==10&&!N5.has(m)&&(m=g1(m,N5.get(L))),m>=u&&(L=m,u=L*n,n==10&&(u=n3[C5(u,n3)]));while(m<=V);return a}function sL(C,e,H,V,L,r,t){let n=C.scales[C.axes[e].scale].asinh,d=V>n?i9(C,e,u2(n,H),V,L):[n],c=V>=0&&H<=0?[0]:[];return(H<-n?i9(C,e,u2(n,-V),-H,L):[n]).reverse().map(u=>-u).concat(c,d)}var bC=/./,dL=/[12357]/,lL=/[125]/,j8=/1/,o9=(C,e,H,V)=>C.map((L,r)=>e==4&&L==0||r%V==0&&H.test(L.toExponential()[L<0?1:0])?L:null);function mL(C,e,H,V,L){let r=C.axes[H],t=r.scale,a=C.scales[t],n=C.valToPos,d=r._space,c=n(10,t),m=n(9,t)-c>=d?bC:n(7,t)-c>=d?dL:n(5,t)-c>=d?lL:j8;if(m==j8){let u=Y1(n(1,t)-c);if(u<d)return o9(e.slice().reverse(),a.distr,m,W2(d/u)).reverse()}return o9(e,a.distr,m,1)}function AL(C,e,H,V,L){let r=C.axes[H],t=r.scale,a=r._space,n=C.valToPos,d=Y1(n(1,t)-n(2,t));return d<a?o9(e.slice().reverse(),3,bC,W2(a/d)).reverse():e}function pL(C,e,H,V){return V==null?d9:e==null?"":p9(e)}var q8={show:!0,scale:"y",stroke:s9,space:30,gap:5,alignTo:1,size:50,labelGap:0,labelSize:30,labelFont:kC,side:3,grid:h9,ticks:_C,border:wC,font:x9,lineGap:yC,rotate:0};function cL(C,e){let H=3+(C||1)*2;return g1(H*e,3)}function uL(C,e){let{scale:H,idxs:V}=C.series[0],L=C._data[0],r=C.valToPos(L[V[0]],H,!0),t=C.valToPos(L[V[1]],H,!0),a=Y1(t-r),n=C.series[e],d=a/(n.points.space*p1);return V[1]-V[0]<=d}var Y8={scale:null,auto:!0,sorted:0,min:Z1,max:-Z1},OC=(C,e,H,V,L)=>L,X8={show:!0,auto:!0,sorted:0,gaps:OC,alpha:1,facets:[Q1({},Y8,{scale:"x"}),Q1({},Y8,{scale:"y"})]},J8={scale:"y",auto:!0,sorted:0,show:!0,spanGaps:!1,gaps:OC,alpha:1,points:{show:uL,filter:null},values:null,min:Z1,max:-Z1,idxs:[],path:null,clip:null};function vL(C,e,H,V,L){return H/10}var TC={time:!0,auto:!0,distr:1,log:10,asinh:1,min:null,max:null,dir:1,ori:0},hL=Q1({},TC,{time:!1,ori:1}),CC={};function PC(C,e){let H=CC[C];return H||(H={key:C,plots:[],sub(V){H.plots.push(V)},unsub(V){H.plots=H.plots.filter(L=>L!=V)},pub(V,L,r,t,a,n,d){for(let c=0;c<H.plots.length;c++)H.plots[c]!=L&&H.plots[c].pub(V,L,r,t,a,n,d)}},C!=null&&(CC[C]=H)),H}var t0=1,a9=2;function m3(C,e,H){let V=C.mode,L=C.series[e],r=V==2?C._data[e]:C._data,t=C.scales,a=C.bbox,n=r[0],d=V==2?r[1]:r[e],c=V==2?t[L.facets[0].scale]:t[C.series[0].scale],m=V==2?t[L.facets[1].scale]:t[L.scale],u=a.left,Z=a.top,f=a.width,b=a.height,D=C.valToPosH,R=C.valToPosV;return c.ori==0?H(L,n,d,c,m,D,R,u,Z,f,b,$7,i0,W7,RC,EC):H(L,n,d,c,m,R,D,Z,u,b,f,N7,o0,f9,FC,DC)}function Z9(C,e){let H=0,V=0,L=m1(C.bands,c9);for(let r=0;r<L.length;r++){let t=L[r];t.series[0]==e?H=t.dir:t.series[1]==e&&(t.dir==1?V|=1:V|=2)}return[H,V==1?-1:V==2?1:V==3?2:0]}function xL(C,e,H,V,L){let r=C.mode,t=C.series[e],a=r==2?t.facets[1].scale:t.scale,n=C.scales[a];return L==-1?n.min:L==1?n.max:n.distr==3?n.dir==1?n.min:n.max:0}function g5(C,e,H,V,L,r){return m3(C,e,(t,a,n,d,c,m,u,Z,f,b,D)=>{let R=t.pxRound,_=d.dir*(d.ori==0?1:-1),z=d.ori==0?i0:o0,w,e1;_==1?(w=H,e1=V):(w=V,e1=H);let F=R(m(a[w],d,b,Z)),H1=R(u(n[w],c,D,f)),Y=R(m(a[e1],d,b,Z)),t1=R(u(r==1?c.max:c.min,c,D,f)),q=new Path2D(L);return z(q,Y,t1),z(q,F,t1),z(q,F,H1),q})}function I7(C,e,H,V,L,r){let t=null;if(C.length>0){t=new Path2D;let a=e==0?W7:f9,n=H;for(let m=0;m<C.length;m++){let u=C[m];if(u[1]>u[0]){let Z=u[0]-n;Z>0&&a(t,n,V,Z,V+r),n=u[1]}}let d=H+L-n,c=10;d>0&&a(t,n,V-c/2,d,V+r+c)}return t}function ZL(C,e,H){let V=C[C.length-1];V&&V[0]==e?V[1]=H:C.push([e,H])}function g9(C,e,H,V,L,r,t){let a=[],n=C.length;for(let d=L==1?H:V;d>=H&&d<=V;d+=L)if(e[d]===null){let m=d,u=d;if(L==1)for(;++d<=V&&e[d]===null;)u=d;else for(;--d>=H&&e[d]===null;)u=d;let Z=r(C[m]),f=u==m?Z:r(C[u]),b=m-L;Z=t<=0&&b>=0&&b<n?r(C[b]):Z;let R=u+L;f=t>=0&&R>=0&&R<n?r(C[R]):f,f>=Z&&a.push([Z,f])}return a}function eC(C){return C==0?nC:C==1?q1:e=>M3(e,C)}function BC(C){let e=C==0?$7:N7,H=C==0?(L,r,t,a,n,d)=>{L.arcTo(r,t,a,n,d)}:(L,r,t,a,n,d)=>{L.arcTo(t,r,n,a,d)},V=C==0?(L,r,t,a,n)=>{L.rect(r,t,a,n)}:(L,r,t,a,n)=>{L.rect(t,r,n,a)};return(L,r,t,a,n,d=0,c=0)=>{d==0&&c==0?V(L,r,t,a,n):(d=e5(d,a/2,n/2),c=e5(c,a/2,n/2),e(L,r+d,t),H(L,r+a,t,r+a,t+n,d),H(L,r+a,t+n,r,t+n,c),H(L,r,t+n,r,t,c),H(L,r,t,r+a,t,d),L.closePath())}}var $7=(C,e,H)=>{C.moveTo(e,H)},N7=(C,e,H)=>{C.moveTo(H,e)},i0=(C,e,H)=>{C.lineTo(e,H)},o0=(C,e,H)=>{C.lineTo(H,e)},W7=BC(0),f9=BC(1),RC=(C,e,H,V,L,r)=>{C.arc(e,H,V,L,r)},FC=(C,e,H,V,L,r)=>{C.arc(H,e,V,L,r)},EC=(C,e,H,V,L,r,t)=>{C.bezierCurveTo(e,H,V,L,r,t)},DC=(C,e,H,V,L,r,t)=>{C.bezierCurveTo(H,e,L,V,t,r)};function IC(C){return(e,H,V,L,r)=>m3(e,H,(t,a,n,d,c,m,u,Z,f,b,D)=>{let{pxRound:R,points:_}=t,z,w;d.ori==0?(z=$7,w=RC):(z=N7,w=FC);let e1=g1(_.width*p1,3),F=(_.size-_.width)/2*p1,H1=g1(F*2,3),Y=new Path2D,t1=new Path2D,{left:q,top:k,width:J,height:I}=e.bbox;W7(t1,q-H1,k-H1,J+H1*2,I+H1*2);let K=G=>{if(n[G]!=null){let a1=R(m(a[G],d,b,Z)),U=R(u(n[G],c,D,f));z(Y,a1+F,U),w(Y,a1,U,F,0,O7*2)}};if(r)r.forEach(K);else for(let G=V;G<=L;G++)K(G);return{stroke:e1>0?Y:null,fill:Y,clip:t1,flags:t0|a9}})}function $C(C){return(e,H,V,L,r,t)=>{V!=L&&(r!=V&&t!=V&&C(e,H,V),r!=L&&t!=L&&C(e,H,L),C(e,H,t))}}var gL=$C(i0),fL=$C(o0);function NC(C){let e=m1(C?.alignGaps,0);return(H,V,L,r)=>m3(H,V,(t,a,n,d,c,m,u,Z,f,b,D)=>{[L,r]=R7(n,L,r);let R=t.pxRound,_=I=>R(m(I,d,b,Z)),z=I=>R(u(I,c,D,f)),w,e1;d.ori==0?(w=i0,e1=gL):(w=o0,e1=fL);let F=d.dir*(d.ori==0?1:-1),H1={stroke:new Path2D,fill:null,clip:null,band:null,gaps:null,flags:t0},Y=H1.stroke,t1=!1;if(r-L>=b*4){let I=$=>H.posToVal($,d.key,!0),K=null,G=null,a1,U,v2,T1=_(a[F==1?L:r]),s1=_(a[L]),v1=_(a[r]),V1=I(F==1?s1+1:v1-1);for(let $=F==1?L:r;$>=L&&$<=r;$+=F){let K1=a[$],P1=(F==1?K1<V1:K1>V1)?T1:_(K1),c1=n[$];P1==T1?c1!=null?(U=c1,K==null?(w(Y,P1,z(U)),a1=K=G=U):U<K?K=U:U>G&&(G=U)):c1===null&&(t1=!0):(K!=null&&e1(Y,T1,z(K),z(G),z(a1),z(U)),c1!=null?(U=c1,w(Y,P1,z(U)),K=G=a1=U):(K=G=null,c1===null&&(t1=!0)),T1=P1,V1=I(T1+F))}K!=null&&K!=G&&v2!=T1&&e1(Y,T1,z(K),z(G),z(a1),z(U))}else for(let I=F==1?L:r;I>=L&&I<=r;I+=F){let K=n[I];K===null?t1=!0:K!=null&&w(Y,_(a[I]),z(K))}let[k,J]=Z9(H,V);if(t.fill!=null||k!=0){let I=H1.fill=new Path2D(Y),K=t.fillTo(H,V,t.min,t.max,k),G=z(K),a1=_(a[L]),U=_(a[r]);F==-1&&([U,a1]=[a1,U]),w(I,U,G),w(I,a1,G)}if(!t.spanGaps){let I=[];t1&&I.push(...g9(a,n,L,r,F,_,e)),H1.gaps=I=t.gaps(H,V,L,r,I),H1.clip=I7(I,d.ori,Z,f,b,D)}return J!=0&&(H1.band=J==2?[g5(H,V,L,r,Y,-1),g5(H,V,L,r,Y,1)]:g5(H,V,L,r,Y,J)),H1})}function SL(C){let e=m1(C.align,1),H=m1(C.ascDesc,!1),V=m1(C.alignGaps,0),L=m1(C.extend,!1);return(r,t,a,n)=>m3(r,t,(d,c,m,u,Z,f,b,D,R,_,z)=>{[a,n]=R7(m,a,n);let w=d.pxRound,{left:e1,width:F}=r.bbox,H1=s1=>w(f(s1,u,_,D)),Y=s1=>w(b(s1,Z,z,R)),t1=u.ori==0?i0:o0,q={stroke:new Path2D,fill:null,clip:null,band:null,gaps:null,flags:t0},k=q.stroke,J=u.dir*(u.ori==0?1:-1),I=Y(m[J==1?a:n]),K=H1(c[J==1?a:n]),G=K,a1=K;L&&e==-1&&(a1=e1,t1(k,a1,I)),t1(k,K,I);for(let s1=J==1?a:n;s1>=a&&s1<=n;s1+=J){let v1=m[s1];if(v1==null)continue;let V1=H1(c[s1]),$=Y(v1);e==1?t1(k,V1,I):t1(k,G,$),t1(k,V1,$),I=$,G=V1}let U=G;L&&e==1&&(U=e1+F,t1(k,U,I));let[v2,T1]=Z9(r,t);if(d.fill!=null||v2!=0){let s1=q.fill=new Path2D(k),v1=d.fillTo(r,t,d.min,d.max,v2),V1=Y(v1);t1(s1,U,V1),t1(s1,a1,V1)}if(!d.spanGaps){let s1=[];s1.push(...g9(c,m,a,n,J,H1,V));let v1=d.width*p1/2,V1=H||e==1?v1:-v1,$=H||e==-1?-v1:v1;s1.forEach(K1=>{K1[0]+=V1,K1[1]+=$}),q.gaps=s1=d.gaps(r,t,a,n,s1),q.clip=I7(s1,u.ori,D,R,_,z)}return T1!=0&&(q.band=T1==2?[g5(r,t,a,n,k,-1),g5(r,t,a,n,k,1)]:g5(r,t,a,n,k,T1)),q})}function HC(C,e,H,V,L,r,t=Z1){if(C.length>1){let a=null;for(let n=0,d=1/0;n<C.length;n++)if(e[n]!==void 0){if(a!=null){let c=Y1(C[n]-C[a]);c<d&&(d=c,t=Y1(H(C[n],V,L,r)-H(C[a],V,L,r)))}a=n}}return t}function _L(C){C=C||N0;let e=m1(C.size,[.6,Z1,1]),H=C.align||0,V=C.gap||0,L=C.radius;L=L==null?[0,0]:typeof L=="number"?[L,0]:L;let r=o1(L),t=1-e[0],a=m1(e[1],Z1),n=m1(e[2],1),d=m1(C.disp,N0),c=m1(C.each,Z=>{}),{fill:m,stroke:u}=d;return(Z,f,b,D)=>m3(Z,f,(R,_,z,w,e1,F,H1,Y,t1,q,k)=>{let J=R.pxRound,I=H,K=V*p1,G=a*p1,a1=n*p1,U,v2;w.ori==0?[U,v2]=r(Z,f):[v2,U]=r(Z,f);let T1=w.dir*(w.ori==0?1:-1),s1=w.ori==0?W7:f9,v1=w.ori==0?c:(P,f1,j1,v3,Q5,V5,K5)=>{c(P,f1,j1,Q5,v3,K5,V5)},V1=m1(Z.bands,c9).find(P=>P.series[0]==f),$=V1!=null?V1.dir:0,K1=R.fillTo(Z,f,R.min,R.max,$),n2=J(H1(K1,e1,k,t1)),P1,c1,U2,f2=q,R1=J(R.width*p1),H5=!1,s5=null,T2=null,S5=null,p3=null;m!=null&&(R1==0||u!=null)&&(H5=!0,s5=m.values(Z,f,b,D),T2=new Map,new Set(s5).forEach(P=>{P!=null&&T2.set(P,new Path2D)}),R1>0&&(S5=u.values(Z,f,b,D),p3=new Map,new Set(S5).forEach(P=>{P!=null&&p3.set(P,new Path2D)})));let{x0:c3,size:n0}=d;if(c3!=null&&n0!=null){I=1,_=c3.values(Z,f,b,D),c3.unit==2&&(_=_.map(j1=>Z.posToVal(Y+j1*q,w.key,!0)));let P=n0.values(Z,f,b,D);n0.unit==2?c1=P[0]*q:c1=F(P[0],w,q,Y)-F(0,w,q,Y),f2=HC(_,z,F,w,q,Y,f2),U2=f2-c1+K}else f2=HC(_,z,F,w,q,Y,f2),U2=f2*t+K,c1=f2-U2;U2<1&&(U2=0),R1>=c1/2&&(R1=0),U2<5&&(J=nC);let j0=U2>0,G5=f2-U2-(j0?R1:0);c1=J(r9(G5,a1,G)),P1=(I==0?c1/2:I==T1?0:c1)-I*T1*((I==0?K/2:0)+(j0?R1/2:0));let s2={stroke:null,fill:null,clip:null,band:null,gaps:null,flags:0},u3=H5?null:new Path2D,d5=null;if(V1!=null)d5=Z.data[V1.series[1]];else{let{y0:P,y1:f1}=d;P!=null&&f1!=null&&(z=f1.values(Z,f,b,D),d5=P.values(Z,f,b,D))}let z5=U*c1,X=v2*c1;for(let P=T1==1?b:D;P>=b&&P<=D;P+=T1){let f1=z[P];if(f1==null)continue;if(d5!=null){let h2=d5[P]??0;if(f1-h2==0)continue;n2=H1(h2,e1,k,t1)}let j1=w.distr!=2||d!=null?_[P]:P,v3=F(j1,w,q,Y),Q5=H1(m1(f1,K1),e1,k,t1),V5=J(v3-P1),K5=J(u2(Q5,n2)),S2=J(e5(Q5,n2)),P2=K5-S2;if(f1!=null){let h2=f1<0?X:z5,G2=f1<0?z5:X;H5?(R1>0&&S5[P]!=null&&s1(p3.get(S5[P]),V5,S2+b2(R1/2),c1,u2(0,P2-R1),h2,G2),s5[P]!=null&&s1(T2.get(s5[P]),V5,S2+b2(R1/2),c1,u2(0,P2-R1),h2,G2)):s1(u3,V5,S2+b2(R1/2),c1,u2(0,P2-R1),h2,G2),v1(Z,f,P,V5-R1/2,S2,c1+R1,P2)}}return R1>0?s2.stroke=H5?p3:u3:H5||(s2._fill=R.width==0?R._fill:R._stroke??R._fill,s2.width=0),s2.fill=H5?T2:u3,s2})}function wL(C,e){let H=m1(e?.alignGaps,0);return(V,L,r,t)=>m3(V,L,(a,n,d,c,m,u,Z,f,b,D,R)=>{[r,t]=R7(d,r,t);let _=a.pxRound,z=U=>_(u(U,c,D,f)),w=U=>_(Z(U,m,R,b)),e1,F,H1;c.ori==0?(e1=$7,H1=i0,F=EC):(e1=N7,H1=o0,F=DC);let Y=c.dir*(c.ori==0?1:-1),t1=z(n[Y==1?r:t]),q=t1,k=[],J=[];for(let U=Y==1?r:t;U>=r&&U<=t;U+=Y)if(d[U]!=null){let T1=n[U],s1=z(T1);k.push(q=s1),J.push(w(d[U]))}let I={stroke:C(k,J,e1,H1,F,_),fill:null,clip:null,band:null,gaps:null,flags:t0},K=I.stroke,[G,a1]=Z9(V,L);if(a.fill!=null||G!=0){let U=I.fill=new Path2D(K),v2=a.fillTo(V,L,a.min,a.max,G),T1=w(v2);H1(U,q,T1),H1(U,t1,T1)}if(!a.spanGaps){let U=[];U.push(...g9(n,d,r,t,Y,z,H)),I.gaps=U=a.gaps(V,L,r,t,U),I.clip=I7(U,c.ori,f,b,D,R)}return a1!=0&&(I.band=a1==2?[g5(V,L,r,t,K,-1),g5(V,L,r,t,K,1)]:g5(V,L,r,t,K,a1)),I})}function kL(C){return wL(yL,C)}function yL(C,e,H,V,L,r){let t=C.length;if(t<2)return null;let a=new Path2D;if(H(a,C[0],e[0]),t==2)V(a,C[1],e[1]);else{let n=Array(t),d=Array(t-1),c=Array(t-1),m=Array(t-1);for(let u=0;u<t-1;u++)c[u]=e[u+1]-e[u],m[u]=C[u+1]-C[u],d[u]=c[u]/m[u];n[0]=d[0];for(let u=1;u<t-1;u++)d[u]===0||d[u-1]===0||d[u-1]>0!=d[u]>0?n[u]=0:(n[u]=3*(m[u-1]+m[u])/((2*m[u]+m[u-1])/d[u-1]+(m[u]+2*m[u-1])/d[u]),isFinite(n[u])||(n[u]=0));n[t-1]=d[t-2];for(let u=0;u<t-1;u++)L(a,C[u]+m[u]/3,e[u]+n[u]*m[u]/3,C[u+1]-m[u]/3,e[u+1]-n[u+1]*m[u]/3,C[u+1],e[u+1])}return a}var M9=new Set;function VC(){for(let C of M9)C.syncRect(!0)}r0&&(d3(MV,e0,VC),d3(nV,e0,VC,!0),d3(T7,e0,()=>{L2.pxRatio=p1}));var bL=NC(),OL=IC();function LC(C,e,H,V){return(V?[C[0],C[1]].concat(C.slice(2)):[C[0]].concat(C.slice(1))).map((r,t)=>n9(r,t,e,H))}function TL(C,e){return C.map((H,V)=>V==0?{}:Q1({},e,H))}function n9(C,e,H,V){return Q1({},e==0?H:V,C)}function WC(C,e,H){return e==null?V0:[e,H]}var PL=WC;function BL(C,e,H){return e==null?V0:P7(e,H,A9,!0)}function UC(C,e,H,V){return e==null?V0:F7(e,H,C.scales[V].log,!1)}var RL=UC;function GC(C,e,H,V){return e==null?V0:m9(e,H,C.scales[V].log,!1)}var FL=GC;function EL(C,e,H,V,L){let r=u2(R8(C),R8(e)),t=e-C,a=C5(L/V*t,H);do{let n=H[a],d=V*n/t;if(d>=L&&r+(n<5?N5.get(n):0)<=17)return[n,d]}while(++a<H.length);return[0,0]}function tC(C){let e,H;return C=C.replace(/(\d+)px/,(V,L)=>(e=q1((H=+L)*p1))+"px"),[C,e,H]}function DL(C){C.show&&[C.font,C.labelFont].forEach(e=>{let H=g1(e[2]*p1,1);e[0]=e[0].replace(/[0-9.]+px/,H+"px"),e[1]=H})}function L2(C,e,H){let V={mode:m1(C.mode,1)},L=V.mode;function r(i,M,s,l){let A=M.valToPct(i);return l+s*(M.dir==-1?1-A:A)}function t(i,M,s,l){let A=M.valToPct(i);return l+s*(M.dir==-1?A:1-A)}function a(i,M,s,l){return M.ori==0?r(i,M,s,l):t(i,M,s,l)}V.valToPosH=r,V.valToPosV=t;let n=!1;V.status=0;let d=V.root=N2(zH);if(C.id!=null&&(d.id=C.id),y2(d,C.class),C.title){let i=N2(jH,d);i.textContent=C.title}let c=J2("canvas"),m=V.ctx=c.getContext("2d"),u=N2(qH,d);d3("click",u,i=>{i.target===f&&(_1!=b3||B1!=O3)&&r2.click(V,i)},!0);let Z=V.under=N2(YH,u);u.appendChild(c);let f=V.over=N2(XH,u);C=L0(C);let b=+m1(C.pxAlign,1),D=eC(b);(C.plugins||[]).forEach(i=>{i.opts&&(C=i.opts(V,C)||C)});let R=C.ms||.001,_=V.series=L==1?LC(C.series||[],K8,J8,!1):TL(C.series||[null],X8),z=V.axes=LC(C.axes||[],Q8,q8,!0),w=V.scales={},e1=V.bands=C.bands||[];e1.forEach(i=>{i.fill=o1(i.fill||null),i.dir=m1(i.dir,-1)});let F=L==2?_[1].facets[0].scale:_[0].scale,H1={axes:be,series:Se},Y=(C.drawOrder||["axes","series"]).map(i=>H1[i]);function t1(i){let M=i.distr==3?s=>Z5(s>0?s:i.clamp(V,s,i.min,i.max,i.key)):i.distr==4?s=>X4(s,i.asinh):i.distr==100?s=>i.fwd(s):s=>s;return s=>{let l=M(s),{_min:A,_max:v}=i,x=v-A;return(l-A)/x}}function q(i){let M=w[i];if(M==null){let s=(C.scales||N0)[i]||N0;if(s.from!=null){q(s.from);let l=Q1({},w[s.from],s,{key:i});l.valToPct=t1(l),w[i]=l}else{M=w[i]=Q1({},i==F?TC:hL,s),M.key=i;let l=M.time,A=M.range,v=$5(A);if((i!=F||L==2&&!l)&&(v&&(A[0]==null||A[1]==null)&&(A={min:A[0]==null?T8:{mode:1,hard:A[0],soft:A[0]},max:A[1]==null?T8:{mode:1,hard:A[1],soft:A[1]}},v=!1),!v&&D7(A))){let x=A;A=(g,S,y)=>S==null?V0:P7(S,y,x)}M.range=o1(A||(l?PL:i==F?M.distr==3?RL:M.distr==4?FL:WC:M.distr==3?UC:M.distr==4?GC:BL)),M.auto=o1(v?!1:M.auto),M.clamp=o1(M.clamp||vL),M._min=M._max=null,M.valToPct=t1(M)}}}q("x"),q("y"),L==1&&_.forEach(i=>{q(i.scale)}),z.forEach(i=>{q(i.scale)});for(let i in C.scales)q(i);let k=w[F],J=k.distr,I,K;k.ori==0?(y2(d,QH),I=r,K=t):(y2(d,KH),I=t,K=r);let G={};for(let i in w){let M=w[i];(M.min!=null||M.max!=null)&&(G[i]={min:M.min,max:M.max},M.min=M.max=null)}let a1=C.tzDate||(i=>new Date(q1(i/R))),U=C.fmtDate||u9,v2=R==1?QV(a1):qV(a1),T1=U8(a1,W8(R==1?zV:jV,U)),s1=z8(a1,G8(XV,U)),v1=[],V1=V.legend=Q1({},eL,C.legend),$=V.cursor=Q1({},iL,{drag:{y:L==2}},C.cursor),K1=V1.show,n2=$.show,P1=V1.markers;V1.idxs=v1,P1.width=o1(P1.width),P1.dash=o1(P1.dash),P1.stroke=o1(P1.stroke),P1.fill=o1(P1.fill);let c1,U2,f2,R1=[],H5=[],s5,T2=!1,S5={};if(V1.live){let i=_[1]?_[1].values:null;T2=i!=null,s5=T2?i(V,1,0):{_:0};for(let M in s5)S5[M]=d9}if(K1)if(c1=J2("table",LV,d),f2=J2("tbody",null,c1),V1.mount(V,c1),T2){U2=J2("thead",null,c1,f2);let i=J2("tr",null,U2);J2("th",null,i);for(var p3 in s5)J2("th",v8,i).textContent=p3}else y2(c1,rV),V1.live&&y2(c1,tV);let c3={show:!0},n0={show:!1};function j0(i,M){if(M==0&&(T2||!V1.live||L==2))return V0;let s=[],l=J2("tr",iV,f2,f2.childNodes[M]);y2(l,i.class),i.show||y2(l,s3);let A=J2("th",null,l);if(P1.show){let g=N2(oV,A);if(M>0){let S=P1.width(V,M);S&&(g.style.border=S+"px "+P1.dash(V,M)+" "+P1.stroke(V,M)),g.style.background=P1.fill(V,M)}}let v=N2(v8,A);i.label instanceof HTMLElement?v.appendChild(i.label):v.textContent=i.label,M>0&&(P1.show||(v.style.color=i.width>0?P1.stroke(V,M):P1.fill(V,M)),s2("click",A,g=>{if($._lock)return;q5(g);let S=_.indexOf(i);if((g.ctrlKey||g.metaKey)!=V1.isolate){let y=_.some((O,B)=>B>0&&B!=S&&O.show);_.forEach((O,B)=>{B>0&&t5(B,y?B==S?c3:n0:c3,!0,U1.setSeries)})}else t5(S,{show:!i.show},!0,U1.setSeries)},!1),x3&&s2(g8,A,g=>{$._lock||(q5(g),t5(_.indexOf(i),P3,!0,U1.setSeries))},!1));for(var x in s5){let g=J2("td",aV,l);g.textContent="--",s.push(g)}return[l,s]}let G5=new Map;function s2(i,M,s,l=!0){let A=G5.get(M)||{},v=$.bind[i](V,M,s,l);v&&(d3(i,M,A[i]=v),G5.set(M,A))}function u3(i,M,s){let l=G5.get(M)||{};for(let A in l)(i==null||A==i)&&(t9(A,M,l[A]),delete l[A]);i==null&&G5.delete(M)}let d5=0,z5=0,X=0,P=0,f1=0,j1=0,v3=f1,Q5=j1,V5=X,K5=P,S2=0,P2=0,h2=0,G2=0;V.bbox={};let L4=!1,q0=!1,h3=!1,j5=!1,Y0=!1,B2=!1;function t4(i,M,s){(s||i!=V.width||M!=V.height)&&O9(i,M),_3(!1),h3=!0,q0=!0,w3()}function O9(i,M){V.width=d5=X=i,V.height=z5=P=M,f1=j1=0,ue(),ve();let s=V.bbox;S2=s.left=M3(f1*p1,.5),P2=s.top=M3(j1*p1,.5),h2=s.width=M3(X*p1,.5),G2=s.height=M3(P*p1,.5)}let Ae=3;function pe(){let i=!1,M=0;for(;!i;){M++;let s=ke(M),l=ye(M);i=M==Ae||s&&l,i||(O9(V.width,V.height),q0=!0)}}function ce({width:i,height:M}){t4(i,M)}V.setSize=ce;function ue(){let i=!1,M=!1,s=!1,l=!1;z.forEach((A,v)=>{if(A.show&&A._show){let{side:x,_size:g}=A,S=x%2,y=A.label!=null?A.labelSize:0,O=g+y;O>0&&(S?(X-=O,x==3?(f1+=O,l=!0):s=!0):(P-=O,x==0?(j1+=O,i=!0):M=!0))}}),Y5[0]=i,Y5[1]=s,Y5[2]=M,Y5[3]=l,X-=_5[1]+_5[3],f1+=_5[3],P-=_5[2]+_5[0],j1+=_5[0]}function ve(){let i=f1+X,M=j1+P,s=f1,l=j1;function A(v,x){switch(v){case 1:return i+=x,i-x;case 2:return M+=x,M-x;case 3:return s-=x,s+x;case 0:return l-=x,l+x}}z.forEach((v,x)=>{if(v.show&&v._show){let g=v.side;v._pos=A(g,v._size),v.label!=null&&(v._lpos=A(g,v.labelSize))}})}if($.dataIdx==null){let i=$.hover,M=i.skip=new Set(i.skip??[]);M.add(void 0);let s=i.prox=o1(i.prox),l=i.bias??=0;$.dataIdx=(A,v,x,g)=>{if(v==0)return x;let S=x,y=s(A,v,x,g)??Z1,O=y>=0&&y<Z1,B=k.ori==0?X:P,j=$.left,A1=e[0],d1=e[v];if(M.has(d1[x])){S=null;let L1=null,Q=null,N;if(l==0||l==-1)for(N=x;L1==null&&N-- >0;)M.has(d1[N])||(L1=N);if(l==0||l==1)for(N=x;Q==null&&N++<d1.length;)M.has(d1[N])||(Q=N);if(L1!=null||Q!=null)if(O){let k1=L1==null?-1/0:I(A1[L1],k,B,0),D1=Q==null?1/0:I(A1[Q],k,B,0),V2=j-k1,h1=D1-j;V2<=h1?V2<=y&&(S=L1):h1<=y&&(S=Q)}else S=Q==null?L1:L1==null?Q:x-L1<=Q-x?L1:Q}else O&&Y1(j-I(A1[x],k,B,0))>y&&(S=null);return S}}let q5=i=>{$.event=i};$.idxs=v1,$._lock=!1;let o2=$.points;o2.show=o1(o2.show),o2.size=o1(o2.size),o2.stroke=o1(o2.stroke),o2.width=o1(o2.width),o2.fill=o1(o2.fill);let L5=V.focus=Q1({},C.focus||{alpha:.3},$.focus),x3=L5.prox>=0,Z3=x3&&o2.one,R2=[],g3=[],f3=[];function T9(i,M){let s=o2.show(V,M);if(s instanceof HTMLElement)return y2(s,VV),y2(s,i.class),n5(s,-10,-10,X,P),f.insertBefore(s,R2[M]),s}function P9(i,M){if(L==1||M>0){let s=L==1&&w[i.scale].time,l=i.value;i.value=s?D8(l)?z8(a1,G8(l,U)):l||s1:l||pL,i.label=i.label||(s?aL:oL)}if(Z3||M>0){i.width=i.width==null?1:i.width,i.paths=i.paths||bL||hV,i.fillTo=o1(i.fillTo||xL),i.pxAlign=+m1(i.pxAlign,b),i.pxRound=eC(i.pxAlign),i.stroke=o1(i.stroke||null),i.fill=o1(i.fill||null),i._stroke=i._fill=i._paths=i._focus=null;let s=cL(u2(1,i.width),1),l=i.points=Q1({},{size:s,width:u2(1,s*.2),stroke:i.stroke,space:s*2,paths:OL,_stroke:null,_fill:null},i.points);l.show=o1(l.show),l.filter=o1(l.filter),l.fill=o1(l.fill),l.stroke=o1(l.stroke),l.paths=o1(l.paths),l.pxAlign=i.pxAlign}if(K1){let s=j0(i,M);R1.splice(M,0,s[0]),H5.splice(M,0,s[1]),V1.values.push(null)}if(n2){v1.splice(M,0,null);let s=null;Z3?M==0&&(s=T9(i,M)):M>0&&(s=T9(i,M)),R2.splice(M,0,s),g3.splice(M,0,0),f3.splice(M,0,0)}H2("addSeries",M)}function he(i,M){M=M??_.length,i=L==1?n9(i,M,K8,J8):n9(i,M,{},X8),_.splice(M,0,i),P9(_[M],M)}V.addSeries=he;function xe(i){if(_.splice(i,1),K1){V1.values.splice(i,1),H5.splice(i,1);let M=R1.splice(i,1)[0];u3(null,M.firstChild),M.remove()}n2&&(v1.splice(i,1),R2.splice(i,1)[0].remove(),g3.splice(i,1),f3.splice(i,1)),H2("delSeries",i)}V.delSeries=xe;let Y5=[!1,!1,!1,!1];function Ze(i,M){if(i._show=i.show,i.show){let s=i.side%2,l=w[i.scale];l==null&&(i.scale=s?_[1].scale:F,l=w[i.scale]);let A=l.time;i.size=o1(i.size),i.space=o1(i.space),i.rotate=o1(i.rotate),$5(i.incrs)&&i.incrs.forEach(x=>{!N5.has(x)&&N5.set(x,lC(x))}),i.incrs=o1(i.incrs||(l.distr==2?WV:A?R==1?GV:KV:n3)),i.splits=o1(i.splits||(A&&l.distr==1?v2:l.distr==3?i9:l.distr==4?sL:nL)),i.stroke=o1(i.stroke),i.grid.stroke=o1(i.grid.stroke),i.ticks.stroke=o1(i.ticks.stroke),i.border.stroke=o1(i.border.stroke);let v=i.values;i.values=$5(v)&&!$5(v[0])?o1(v):A?$5(v)?U8(a1,W8(v,U)):D8(v)?YV(a1,v):v||T1:v||ML,i.filter=o1(i.filter||(l.distr>=3&&l.log==10?mL:l.distr==3&&l.log==2?AL:sC)),i.font=tC(i.font),i.labelFont=tC(i.labelFont),i._size=i.size(V,null,M,0),i._space=i._rotate=i._incrs=i._found=i._splits=i._values=null,i._size>0&&(Y5[M]=!0,i._el=N2(JH,u))}}function s0(i,M,s,l){let[A,v,x,g]=s,S=M%2,y=0;return S==0&&(g||v)&&(y=M==0&&!A||M==2&&!x?q1(Q8.size/3):0),S==1&&(A||x)&&(y=M==1&&!v||M==3&&!g?q1(q8.size/2):0),y}let B9=V.padding=(C.padding||[s0,s0,s0,s0]).map(i=>o1(m1(i,s0))),_5=V._padding=B9.map((i,M)=>i(V,M,Y5,0)),t2,X1=null,J1=null,X0=L==1?_[0].idxs:null,z2=null,d0=!1;function R9(i,M){if(e=i??[],V.data=V._data=e,L==2){t2=0;for(let s=1;s<_.length;s++)t2+=e[s][0].length}else{e.length==0&&(V.data=V._data=e=[[]]),z2=e[0],t2=z2.length;let s=e;if(J==2){s=e.slice();let l=s[0]=Array(t2);for(let A=0;A<t2;A++)l[A]=A}V._data=e=s}if(_3(!0),H2("setData"),J==2&&(h3=!0),M!==!1){let s=k;s.auto(V,d0)?r4():k5(F,s.min,s.max),j5=j5||$.left>=0,B2=!0,w3()}}V.setData=R9;function r4(){d0=!0;let i,M;L==1&&(t2>0?(X1=X0[0]=0,J1=X0[1]=t2-1,i=e[0][X1],M=e[0][J1],J==2?(i=X1,M=J1):i==M&&(J==3?[i,M]=F7(i,i,k.log,!1):J==4?[i,M]=m9(i,i,k.log,!1):k.time?M=i+q1(86400/R):[i,M]=P7(i,M,A9,!0))):(X1=X0[0]=i=null,J1=X0[1]=M=null)),k5(F,i,M)}let J0,S3,i4,o4,a4,M4,n4,s4,d4,x2;function F9(i,M,s,l,A,v){i??=x8,s??=c9,l??="butt",A??=x8,v??="round",i!=J0&&(m.strokeStyle=J0=i),A!=S3&&(m.fillStyle=S3=A),M!=i4&&(m.lineWidth=i4=M),v!=a4&&(m.lineJoin=a4=v),l!=M4&&(m.lineCap=M4=l),s!=o4&&m.setLineDash(o4=s)}function E9(i,M,s,l){M!=S3&&(m.fillStyle=S3=M),i!=n4&&(m.font=n4=i),s!=s4&&(m.textAlign=s4=s),l!=d4&&(m.textBaseline=d4=l)}function l4(i,M,s,l,A=0){if(l.length>0&&i.auto(V,d0)&&(M==null||M.min==null)){let v=m1(X1,0),x=m1(J1,l.length-1),g=s.min==null?mV(l,v,x,A,i.distr==3):[s.min,s.max];i.min=e5(i.min,s.min=g[0]),i.max=u2(i.max,s.max=g[1])}}let D9={min:null,max:null};function ge(){for(let l in w){let A=w[l];G[l]==null&&(A.min==null||G[F]!=null&&A.auto(V,d0))&&(G[l]=D9)}for(let l in w){let A=w[l];G[l]==null&&A.from!=null&&G[A.from]!=null&&(G[l]=D9)}G[F]!=null&&_3(!0);let i={};for(let l in G){let A=G[l];if(A!=null){let v=i[l]=L0(w[l],gV);if(A.min!=null)Q1(v,A);else if(l!=F||L==2)if(t2==0&&v.from==null){let x=v.range(V,null,null,l);v.min=x[0],v.max=x[1]}else v.min=Z1,v.max=-Z1}}if(t2>0){_.forEach((l,A)=>{if(L==1){let v=l.scale,x=G[v];if(x==null)return;let g=i[v];if(A==0){let S=g.range(V,g.min,g.max,v);g.min=S[0],g.max=S[1],X1=C5(g.min,e[0]),J1=C5(g.max,e[0]),J1-X1>1&&(e[0][X1]<g.min&&X1++,e[0][J1]>g.max&&J1--),l.min=z2[X1],l.max=z2[J1]}else l.show&&l.auto&&l4(g,x,l,e[A],l.sorted);l.idxs[0]=X1,l.idxs[1]=J1}else if(A>0&&l.show&&l.auto){let[v,x]=l.facets,g=v.scale,S=x.scale,[y,O]=e[A],B=i[g],j=i[S];B!=null&&l4(B,G[g],v,y,v.sorted),j!=null&&l4(j,G[S],x,O,x.sorted),l.min=x.min,l.max=x.max}});for(let l in i){let A=i[l],v=G[l];if(A.from==null&&(v==null||v.min==null)){let x=A.range(V,A.min==Z1?null:A.min,A.max==-Z1?null:A.max,l);A.min=x[0],A.max=x[1]}}}for(let l in i){let A=i[l];if(A.from!=null){let v=i[A.from];if(v.min==null)A.min=A.max=null;else{let x=A.range(V,v.min,v.max,l);A.min=x[0],A.max=x[1]}}}let M={},s=!1;for(let l in i){let A=i[l],v=w[l];if(v.min!=A.min||v.max!=A.max){v.min=A.min,v.max=A.max;let x=v.distr;v._min=x==3?Z5(v.min):x==4?X4(v.min,v.asinh):x==100?v.fwd(v.min):v.min,v._max=x==3?Z5(v.max):x==4?X4(v.max,v.asinh):x==100?v.fwd(v.max):v.max,M[l]=s=!0}}if(s){_.forEach((l,A)=>{L==2?A>0&&M.y&&(l._paths=null):M[l.scale]&&(l._paths=null)});for(let l in M)h3=!0,H2("setScale",l);n2&&$.left>=0&&(j5=B2=!0)}for(let l in G)G[l]=null}function fe(i){let M=r9(X1-1,0,t2-1),s=r9(J1+1,0,t2-1);for(;i[M]==null&&M>0;)M--;for(;i[s]==null&&s<t2-1;)s++;return[M,s]}function Se(){if(t2>0){let i=_.some(M=>M._focus)&&x2!=L5.alpha;i&&(m.globalAlpha=x2=L5.alpha),_.forEach((M,s)=>{if(s>0&&M.show&&(I9(s,!1),I9(s,!0),M._paths==null)){let l=x2;x2!=M.alpha&&(m.globalAlpha=x2=M.alpha);let A=L==2?[0,e[s][0].length-1]:fe(e[s]);M._paths=M.paths(V,s,A[0],A[1]),x2!=l&&(m.globalAlpha=x2=l)}}),_.forEach((M,s)=>{if(s>0&&M.show){let l=x2;x2!=M.alpha&&(m.globalAlpha=x2=M.alpha),M._paths!=null&&$9(s,!1);{let A=M._paths!=null?M._paths.gaps:null,v=M.points.show(V,s,X1,J1,A),x=M.points.filter(V,s,v,A);(v||x)&&(M.points._paths=M.points.paths(V,s,X1,J1,x),$9(s,!0))}x2!=l&&(m.globalAlpha=x2=l),H2("drawSeries",s)}}),i&&(m.globalAlpha=x2=1)}}function I9(i,M){let s=M?_[i].points:_[i];s._stroke=s.stroke(V,i),s._fill=s.fill(V,i)}function $9(i,M){let s=M?_[i].points:_[i],{stroke:l,fill:A,clip:v,flags:x,_stroke:g=s._stroke,_fill:S=s._fill,_width:y=s.width}=s._paths;y=g1(y*p1,3);let O=null,B=y%2/2;M&&S==null&&(S=y>0?"#fff":g);let j=s.pxAlign==1&&B>0;if(j&&m.translate(B,B),!M){let A1=S2-y/2,d1=P2-y/2,L1=h2+y,Q=G2+y;O=new Path2D,O.rect(A1,d1,L1,Q)}M?m4(g,y,s.dash,s.cap,S,l,A,x,v):_e(i,g,y,s.dash,s.cap,S,l,A,x,O,v),j&&m.translate(-B,-B)}function _e(i,M,s,l,A,v,x,g,S,y,O){let B=!1;S!=0&&e1.forEach((j,A1)=>{if(j.series[0]==i){let d1=_[j.series[1]],L1=e[j.series[1]],Q=(d1._paths||N0).band;$5(Q)&&(Q=j.dir==1?Q[0]:Q[1]);let N,k1=null;d1.show&&Q&&pV(L1,X1,J1)?(k1=j.fill(V,A1)||v,N=d1._paths.clip):Q=null,m4(M,s,l,A,k1,x,g,S,y,O,N,Q),B=!0}}),B||m4(M,s,l,A,v,x,g,S,y,O)}let N9=t0|a9;function m4(i,M,s,l,A,v,x,g,S,y,O,B){F9(i,M,s,l,A),(S||y||B)&&(m.save(),S&&m.clip(S),y&&m.clip(y)),B?(g&N9)==N9?(m.clip(B),O&&m.clip(O),e7(A,x),C7(i,v,M)):g&a9?(e7(A,x),m.clip(B),C7(i,v,M)):g&t0&&(m.save(),m.clip(B),O&&m.clip(O),e7(A,x),m.restore(),C7(i,v,M)):(e7(A,x),C7(i,v,M)),(S||y||B)&&m.restore()}function C7(i,M,s){s>0&&(M instanceof Map?M.forEach((l,A)=>{m.strokeStyle=J0=A,m.stroke(l)}):M!=null&&i&&m.stroke(M))}function e7(i,M){M instanceof Map?M.forEach((s,l)=>{m.fillStyle=S3=l,m.fill(s)}):M!=null&&i&&m.fill(M)}function we(i,M,s,l){let A=z[i],v;if(l<=0)v=[0,0];else{let x=A._space=A.space(V,i,M,s,l),g=A._incrs=A.incrs(V,i,M,s,l,x);v=EL(M,s,g,l,x)}return A._found=v}function A4(i,M,s,l,A,v,x,g,S,y){let O=x%2/2;b==1&&m.translate(O,O),F9(g,x,S,y,g),m.beginPath();let B,j,A1,d1,L1=A+(l==0||l==3?-v:v);s==0?(j=A,d1=L1):(B=A,A1=L1);for(let Q=0;Q<i.length;Q++)M[Q]!=null&&(s==0?B=A1=i[Q]:j=d1=i[Q],m.moveTo(B,j),m.lineTo(A1,d1));m.stroke(),b==1&&m.translate(-O,-O)}function ke(i){let M=!0;return z.forEach((s,l)=>{if(!s.show)return;let A=w[s.scale];if(A.min==null){s._show&&(M=!1,s._show=!1,_3(!1));return}else s._show||(M=!1,s._show=!0,_3(!1));let v=s.side,x=v%2,{min:g,max:S}=A,[y,O]=we(l,g,S,x==0?X:P);if(O==0)return;let B=A.distr==2,j=s._splits=s.splits(V,l,g,S,y,O,B),A1=A.distr==2?j.map(N=>z2[N]):j,d1=A.distr==2?z2[j[1]]-z2[j[0]]:y,L1=s._values=s.values(V,s.filter(V,A1,l,O,d1),l,O,d1);s._rotate=v==2?s.rotate(V,L1,l,O):0;let Q=s._size;s._size=W2(s.size(V,L1,l,i)),Q!=null&&s._size!=Q&&(M=!1)}),M}function ye(i){let M=!0;return B9.forEach((s,l)=>{let A=s(V,l,Y5,i);A!=_5[l]&&(M=!1),_5[l]=A}),M}function be(){for(let i=0;i<z.length;i++){let M=z[i];if(!M.show||!M._show)continue;let s=M.side,l=s%2,A,v,x=M.stroke(V,i),g=s==0||s==3?-1:1,[S,y]=M._found;if(M.label!=null){let l2=M.labelGap*g,k2=q1((M._lpos+l2)*p1);E9(M.labelFont[0],x,"center",s==2?"top":h8),m.save(),l==1?(A=v=0,m.translate(k2,q1(P2+G2/2)),m.rotate((s==3?-O7:O7)/2)):(A=q1(S2+h2/2),v=k2);let C3=MC(M.label)?M.label(V,i,S,y):M.label;m.fillText(C3,A,v),m.restore()}if(y==0)continue;let O=w[M.scale],B=l==0?h2:G2,j=l==0?S2:P2,A1=M._splits,d1=O.distr==2?A1.map(l2=>z2[l2]):A1,L1=O.distr==2?z2[A1[1]]-z2[A1[0]]:S,Q=M.ticks,N=M.border,k1=Q.show?Q.size:0,D1=q1(k1*p1),V2=q1((M.alignTo==2?M._size-k1-M.gap:M.gap)*p1),h1=M._rotate*-O7/180,I1=D(M._pos*p1),_2=(D1+V2)*g,d2=I1+_2;v=l==0?d2:0,A=l==1?d2:0;let F2=M.font[0],Q2=M.align==1?J3:M.align==2?j4:h1>0?J3:h1<0?j4:l==0?"center":s==3?j4:J3,i5=h1||l==1?"middle":s==2?"top":h8;E9(F2,x,Q2,i5);let w2=M.font[1]*M.lineGap,E2=A1.map(l2=>D(a(l2,O,B,j))),K2=M._values;for(let l2=0;l2<K2.length;l2++){let k2=K2[l2];if(k2!=null){l==0?A=E2[l2]:v=E2[l2],k2=""+k2;let C3=k2.indexOf(`
`)==-1?[k2]:k2.split(/\n/gm);for(let m2=0;m2<C3.length;m2++){let i6=C3[m2];h1?(m.save(),m.translate(A,v+m2*w2),m.rotate(h1),m.fillText(i6,0,0),m.restore()):m.fillText(i6,A,v+m2*w2)}}}Q.show&&A4(E2,Q.filter(V,d1,i,y,L1),l,s,I1,D1,g1(Q.width*p1,3),Q.stroke(V,i),Q.dash,Q.cap);let o5=M.grid;o5.show&&A4(E2,o5.filter(V,d1,i,y,L1),l,l==0?2:1,l==0?P2:S2,l==0?G2:h2,g1(o5.width*p1,3),o5.stroke(V,i),o5.dash,o5.cap),N.show&&A4([I1],[1],l==0?1:0,l==0?1:2,l==1?P2:S2,l==1?G2:h2,g1(N.width*p1,3),N.stroke(V,i),N.dash,N.cap)}H2("drawAxes")}function _3(i){_.forEach((M,s)=>{s>0&&(M._paths=null,i&&(L==1?(M.min=null,M.max=null):M.facets.forEach(l=>{l.min=null,l.max=null})))})}let H7=!1,p4=!1,l0=[];function Oe(){p4=!1;for(let i=0;i<l0.length;i++)H2(...l0[i]);l0.length=0}function w3(){H7||(bV(W9),H7=!0)}function Te(i,M=!1){H7=!0,p4=M,i(V),W9(),M&&l0.length>0&&queueMicrotask(Oe)}V.batch=Te;function W9(){if(L4&&(ge(),L4=!1),h3&&(pe(),h3=!1),q0){if(O1(Z,J3,f1),O1(Z,"top",j1),O1(Z,E0,X),O1(Z,D0,P),O1(f,J3,f1),O1(f,"top",j1),O1(f,E0,X),O1(f,D0,P),O1(u,E0,d5),O1(u,D0,z5),c.width=q1(d5*p1),c.height=q1(z5*p1),z.forEach(({_el:i,_show:M,_size:s,_pos:l,side:A})=>{if(i!=null)if(M){let v=A===3||A===0?s:0,x=A%2==1;O1(i,x?"left":"top",l-v),O1(i,x?"width":"height",s),O1(i,x?"top":"left",x?j1:f1),O1(i,x?"height":"width",x?P:X),L9(i,s3)}else y2(i,s3)}),J0=S3=i4=a4=M4=n4=s4=d4=o4=null,x2=1,p0(!0),f1!=v3||j1!=Q5||X!=V5||P!=K5){_3(!1);let i=X/V5,M=P/K5;if(n2&&!j5&&$.left>=0){$.left*=i,$.top*=M,k3&&n5(k3,q1($.left),0,X,P),y3&&n5(y3,0,q1($.top),X,P);for(let s=0;s<R2.length;s++){let l=R2[s];l!=null&&(g3[s]*=i,f3[s]*=M,n5(l,W2(g3[s]),W2(f3[s]),X,P))}}if(w1.show&&!Y0&&w1.left>=0&&w1.width>0){w1.left*=i,w1.width*=i,w1.top*=M,w1.height*=M;for(let s in Z4)O1(T3,s,w1[s])}v3=f1,Q5=j1,V5=X,K5=P}H2("setSize"),q0=!1}d5>0&&z5>0&&(m.clearRect(0,0,c.width,c.height),H2("drawClear"),Y.forEach(i=>i()),H2("draw")),w1.show&&Y0&&(V7(w1),Y0=!1),n2&&j5&&(J5(null,!0,!1),j5=!1),V1.show&&V1.live&&B2&&(h4(),B2=!1),n||(n=!0,V.status=1,H2("ready")),d0=!1,H7=!1}V.redraw=(i,M)=>{h3=M||!1,i!==!1?k5(F,k.min,k.max):w3()};function c4(i,M){let s=w[i];if(s.from==null){if(t2==0){let l=s.range(V,M.min,M.max,i);M.min=l[0],M.max=l[1]}if(M.min>M.max){let l=M.min;M.min=M.max,M.max=l}if(t2>1&&M.min!=null&&M.max!=null&&M.max-M.min<1e-16)return;i==F&&s.distr==2&&t2>0&&(M.min=C5(M.min,e[0]),M.max=C5(M.max,e[0]),M.min==M.max&&M.max++),G[i]=M,L4=!0,w3()}}V.setScale=c4;let u4,v4,k3,y3,U9,G9,b3,O3,z9,Q9,_1,B1,w5=!1,r2=$.drag,C2=r2.x,e2=r2.y;n2&&($.x&&(u4=N2(eV,f)),$.y&&(v4=N2(HV,f)),k.ori==0?(k3=u4,y3=v4):(k3=v4,y3=u4),_1=$.left,B1=$.top);let w1=V.select=Q1({show:!0,over:!0,left:0,width:0,top:0,height:0},C.select),T3=w1.show?N2(CV,w1.over?f:Z):null;function V7(i,M){if(w1.show){for(let s in i)w1[s]=i[s],s in Z4&&O1(T3,s,i[s]);M!==!1&&H2("setSelect")}}V.setSelect=V7;function Pe(i){if(_[i].show)K1&&L9(R1[i],s3);else if(K1&&y2(R1[i],s3),n2){let s=Z3?R2[0]:R2[i];s!=null&&n5(s,-10,-10,X,P)}}function k5(i,M,s){c4(i,{min:M,max:s})}function t5(i,M,s,l){M.focus!=null&&De(i),M.show!=null&&_.forEach((A,v)=>{v>0&&(i==v||i==null)&&(A.show=M.show,Pe(v),L==2?(k5(A.facets[0].scale,null,null),k5(A.facets[1].scale,null,null)):k5(A.scale,null,null),w3())}),s!==!1&&H2("setSeries",i,M),l&&c0("setSeries",V,i,M)}V.setSeries=t5;function Be(i,M){Q1(e1[i],M)}function Re(i,M){i.fill=o1(i.fill||null),i.dir=m1(i.dir,-1),M=M??e1.length,e1.splice(M,0,i)}function Fe(i){i==null?e1.length=0:e1.splice(i,1)}V.addBand=Re,V.setBand=Be,V.delBand=Fe;function Ee(i,M){_[i].alpha=M,n2&&R2[i]!=null&&(R2[i].style.opacity=M),K1&&R1[i]&&(R1[i].style.opacity=M)}let l5,y5,X5,P3={focus:!0};function De(i){if(i!=X5){let M=i==null,s=L5.alpha!=1;_.forEach((l,A)=>{if(L==1||A>0){let v=M||A==0||A==i;l._focus=M?null:v,s&&Ee(A,v?1:L5.alpha)}}),X5=i,s&&w3()}}K1&&x3&&s2(f8,c1,i=>{$._lock||(q5(i),X5!=null&&t5(null,P3,!0,U1.setSeries))});function r5(i,M,s){let l=w[M];s&&(i=i/p1-(l.ori==1?j1:f1));let A=X;l.ori==1&&(A=P,i=A-i),l.dir==-1&&(i=A-i);let v=l._min,x=l._max,g=i/A,S=v+(x-v)*g,y=l.distr;return y==3?H0(10,S):y==4?uV(S,l.asinh):y==100?l.bwd(S):S}function Ie(i,M){let s=r5(i,F,M);return C5(s,e[0],X1,J1)}V.valToIdx=i=>C5(i,e[0]),V.posToIdx=Ie,V.posToVal=r5,V.valToPos=(i,M,s)=>w[M].ori==0?r(i,w[M],s?h2:X,s?S2:0):t(i,w[M],s?G2:P,s?P2:0),V.setCursor=(i,M,s)=>{_1=i.left,B1=i.top,J5(null,M,s)};function K9(i,M){O1(T3,J3,w1.left=i),O1(T3,E0,w1.width=M)}function j9(i,M){O1(T3,"top",w1.top=i),O1(T3,D0,w1.height=M)}let m0=k.ori==0?K9:j9,A0=k.ori==1?K9:j9;function $e(){if(K1&&V1.live)for(let i=L==2?1:0;i<_.length;i++){if(i==0&&T2)continue;let M=V1.values[i],s=0;for(let l in M)H5[i][s++].firstChild.nodeValue=M[l]}}function h4(i,M){if(i!=null&&(i.idxs?i.idxs.forEach((s,l)=>{v1[l]=s}):ZV(i.idx)||v1.fill(i.idx),V1.idx=v1[0]),K1&&V1.live){for(let s=0;s<_.length;s++)(s>0||L==1&&!T2)&&Ne(s,v1[s]);$e()}B2=!1,M!==!1&&H2("setLegend")}V.setLegend=h4;function Ne(i,M){let s=_[i],l=i==0&&J==2?z2:e[i],A;T2?A=s.values(V,i,M)??S5:(A=s.value(V,M==null?null:l[M],i,M),A=A==null?S5:{_:A}),V1.values[i]=A}function J5(i,M,s){z9=_1,Q9=B1,[_1,B1]=$.move(V,_1,B1),$.left=_1,$.top=B1,n2&&(k3&&n5(k3,q1(_1),0,X,P),y3&&n5(y3,0,q1(B1),X,P));let l,A=X1>J1;l5=Z1,y5=null;let v=k.ori==0?X:P,x=k.ori==1?X:P;if(_1<0||t2==0||A){l=$.idx=null;for(let g=0;g<_.length;g++){let S=R2[g];S!=null&&n5(S,-10,-10,X,P)}x3&&t5(null,P3,!0,i==null&&U1.setSeries),V1.live&&(v1.fill(l),B2=!0)}else{let g,S,y;L==1&&(g=k.ori==0?_1:B1,S=r5(g,F),l=$.idx=C5(S,e[0],X1,J1),y=I(e[0][l],k,v,0));let O=-10,B=-10,j=0,A1=0,d1=!0,L1="",Q="";for(let N=L==2?1:0;N<_.length;N++){let k1=_[N],D1=v1[N],V2=D1==null?null:L==1?e[N][D1]:e[N][1][D1],h1=$.dataIdx(V,N,l,S),I1=h1==null?null:L==1?e[N][h1]:e[N][1][h1];if(B2=B2||I1!=V2||h1!=D1,v1[N]=h1,N>0&&k1.show){let _2=h1==null?-10:h1==l?y:I(L==1?e[0][h1]:e[N][0][h1],k,v,0),d2=I1==null?-10:K(I1,L==1?w[k1.scale]:w[k1.facets[1].scale],x,0);if(x3&&I1!=null){let F2=k.ori==1?_1:B1,Q2=Y1(L5.dist(V,N,h1,d2,F2));if(Q2<l5){let i5=L5.bias;if(i5!=0){let w2=r5(F2,k1.scale),E2=I1>=0?1:-1,K2=w2>=0?1:-1;K2==E2&&(K2==1?i5==1?I1>=w2:I1<=w2:i5==1?I1<=w2:I1>=w2)&&(l5=Q2,y5=N)}else l5=Q2,y5=N}}if(B2||Z3){let F2,Q2;k.ori==0?(F2=_2,Q2=d2):(F2=d2,Q2=_2);let i5,w2,E2,K2,o5,l2,k2=!0,C3=o2.bbox;if(C3!=null){k2=!1;let m2=C3(V,N);E2=m2.left,K2=m2.top,i5=m2.width,w2=m2.height}else E2=F2,K2=Q2,i5=w2=o2.size(V,N);if(l2=o2.fill(V,N),o5=o2.stroke(V,N),Z3)N==y5&&l5<=L5.prox&&(O=E2,B=K2,j=i5,A1=w2,d1=k2,L1=l2,Q=o5);else{let m2=R2[N];m2!=null&&(g3[N]=E2,f3[N]=K2,O8(m2,i5,w2,k2),y8(m2,l2,o5),n5(m2,W2(E2),W2(K2),X,P))}}}}if(Z3){let N=L5.prox,k1=X5==null?l5<=N:l5>N||y5!=X5;if(B2||k1){let D1=R2[0];D1!=null&&(g3[0]=O,f3[0]=B,O8(D1,j,A1,d1),y8(D1,L1,Q),n5(D1,W2(O),W2(B),X,P))}}}if(w1.show&&w5)if(i!=null){let[g,S]=U1.scales,[y,O]=U1.match,[B,j]=i.cursor.sync.scales,A1=i.cursor.drag;if(C2=A1._x,e2=A1._y,C2||e2){let{left:d1,top:L1,width:Q,height:N}=i.select,k1=i.scales[B].ori,D1=i.posToVal,V2,h1,I1,_2,d2,F2=g!=null&&y(g,B),Q2=S!=null&&O(S,j);F2&&C2?(k1==0?(V2=d1,h1=Q):(V2=L1,h1=N),I1=w[g],_2=I(D1(V2,B),I1,v,0),d2=I(D1(V2+h1,B),I1,v,0),m0(e5(_2,d2),Y1(d2-_2))):m0(0,v),Q2&&e2?(k1==1?(V2=d1,h1=Q):(V2=L1,h1=N),I1=w[S],_2=K(D1(V2,j),I1,x,0),d2=K(D1(V2+h1,j),I1,x,0),A0(e5(_2,d2),Y1(d2-_2))):A0(0,x)}else g4()}else{let g=Y1(z9-U9),S=Y1(Q9-G9);if(k.ori==1){let j=g;g=S,S=j}C2=r2.x&&g>=r2.dist,e2=r2.y&&S>=r2.dist;let y=r2.uni;y!=null?C2&&e2&&(C2=g>=y,e2=S>=y,!C2&&!e2&&(S>g?e2=!0:C2=!0)):r2.x&&r2.y&&(C2||e2)&&(C2=e2=!0);let O,B;C2&&(k.ori==0?(O=b3,B=_1):(O=O3,B=B1),m0(e5(O,B),Y1(B-O)),e2||A0(0,x)),e2&&(k.ori==1?(O=b3,B=_1):(O=O3,B=B1),A0(e5(O,B),Y1(B-O)),C2||m0(0,v)),!C2&&!e2&&(m0(0,0),A0(0,0))}if(r2._x=C2,r2._y=e2,i==null){if(s){if(r6!=null){let[g,S]=U1.scales;U1.values[0]=g!=null?r5(k.ori==0?_1:B1,g):null,U1.values[1]=S!=null?r5(k.ori==1?_1:B1,S):null}c0(q4,V,_1,B1,X,P,l)}if(x3){let g=s&&U1.setSeries,S=L5.prox;X5==null?l5<=S&&t5(y5,P3,!0,g):l5>S?t5(null,P3,!0,g):y5!=X5&&t5(y5,P3,!0,g)}}B2&&(V1.idx=l,h4()),M!==!1&&H2("setCursor")}let b5=null;Object.defineProperty(V,"rect",{get(){return b5==null&&p0(!1),b5}});function p0(i=!1){i?b5=null:(b5=f.getBoundingClientRect(),H2("syncRect",b5))}function q9(i,M,s,l,A,v,x){$._lock||w5&&i!=null&&i.movementX==0&&i.movementY==0||(x4(i,M,s,l,A,v,x,!1,i!=null),i!=null?J5(null,!0,!0):J5(M,!0,!1))}function x4(i,M,s,l,A,v,x,g,S){if(b5==null&&p0(!1),q5(i),i!=null)s=i.clientX-b5.left,l=i.clientY-b5.top;else{if(s<0||l<0){_1=-10,B1=-10;return}let[y,O]=U1.scales,B=M.cursor.sync,[j,A1]=B.values,[d1,L1]=B.scales,[Q,N]=U1.match,k1=M.axes[0].side%2==1,D1=k.ori==0?X:P,V2=k.ori==1?X:P,h1=k1?v:A,I1=k1?A:v,_2=k1?l:s,d2=k1?s:l;if(d1!=null?s=Q(y,d1)?a(j,w[y],D1,0):-10:s=D1*(_2/h1),L1!=null?l=N(O,L1)?a(A1,w[O],V2,0):-10:l=V2*(d2/I1),k.ori==1){let F2=s;s=l,l=F2}}S&&(M==null||M.cursor.event.type==q4)&&((s<=1||s>=X-1)&&(s=M3(s,X)),(l<=1||l>=P-1)&&(l=M3(l,P))),g?(U9=s,G9=l,[b3,O3]=$.move(V,s,l)):(_1=s,B1=l)}let Z4={width:0,height:0,left:0,top:0};function g4(){V7(Z4,!1)}let Y9,X9,J9,C6;function e6(i,M,s,l,A,v,x){w5=!0,C2=e2=r2._x=r2._y=!1,x4(i,M,s,l,A,v,x,!0,!1),i!=null&&(s2(Y4,H9,H6,!1),c0(Z8,V,b3,O3,X,P,null));let{left:g,top:S,width:y,height:O}=w1;Y9=g,X9=S,J9=y,C6=O}function H6(i,M,s,l,A,v,x){w5=r2._x=r2._y=!1,x4(i,M,s,l,A,v,x,!1,!0);let{left:g,top:S,width:y,height:O}=w1,B=y>0||O>0,j=Y9!=g||X9!=S||J9!=y||C6!=O;if(B&&j&&V7(w1),r2.setScale&&B&&j){let A1=g,d1=y,L1=S,Q=O;if(k.ori==1&&(A1=S,d1=O,L1=g,Q=y),C2&&k5(F,r5(A1,F),r5(A1+d1,F)),e2)for(let N in w){let k1=w[N];N!=F&&k1.from==null&&k1.min!=Z1&&k5(N,r5(L1+Q,N),r5(L1,N))}g4()}else $.lock&&($._lock=!$._lock,J5(M,!0,i!=null));i!=null&&(u3(Y4,H9),c0(Y4,V,_1,B1,X,P,null))}function We(i,M,s,l,A,v,x){if($._lock)return;q5(i);let g=w5;if(w5){let S=!0,y=!0,O=10,B,j;k.ori==0?(B=C2,j=e2):(B=e2,j=C2),B&&j&&(S=_1<=O||_1>=X-O,y=B1<=O||B1>=P-O),B&&S&&(_1=_1<b3?0:X),j&&y&&(B1=B1<O3?0:P),J5(null,!0,!0),w5=!1}_1=-10,B1=-10,v1.fill(null),J5(null,!0,!0),g&&(w5=g)}function V6(i,M,s,l,A,v,x){$._lock||(q5(i),r4(),g4(),i!=null&&c0(S8,V,_1,B1,X,P,null))}function L6(){z.forEach(DL),t4(V.width,V.height,!0)}d3(T7,e0,L6);let B3={};B3.mousedown=e6,B3.mousemove=q9,B3.mouseup=H6,B3.dblclick=V6,B3.setSeries=(i,M,s,l)=>{let A=U1.match[2];s=A(V,M,s),s!=-1&&t5(s,l,!0,!1)},n2&&(s2(Z8,f,e6),s2(q4,f,q9),s2(g8,f,i=>{q5(i),p0(!1)}),s2(f8,f,We),s2(S8,f,V6),M9.add(V),V.syncRect=p0);let L7=V.hooks=C.hooks||{};function H2(i,M,s){p4?l0.push([i,M,s]):i in L7&&L7[i].forEach(l=>{l.call(null,V,M,s)})}(C.plugins||[]).forEach(i=>{for(let M in i.hooks)L7[M]=(L7[M]||[]).concat(i.hooks[M])});let t6=(i,M,s)=>s,U1=Q1({key:null,setSeries:!1,filters:{pub:F8,sub:F8},scales:[F,_[1]?_[1].scale:null],match:[E8,E8,t6],values:[null,null]},$.sync);U1.match.length==2&&U1.match.push(t6),$.sync=U1;let r6=U1.key,f4=PC(r6);function c0(i,M,s,l,A,v,x){U1.filters.pub(i,M,s,l,A,v,x)&&f4.pub(i,M,s,l,A,v,x)}f4.sub(V);function Ue(i,M,s,l,A,v,x){U1.filters.sub(i,M,s,l,A,v,x)&&B3[i](null,M,s,l,A,v,x)}V.pub=Ue;function Ge(){f4.unsub(V),M9.delete(V),G5.clear(),t9(T7,e0,L6),d.remove(),c1?.remove(),H2("destroy")}V.destroy=Ge;function S4(){H2("init",C,e),R9(e||C.data,!1),G[F]?c4(F,G[F]):r4(),Y0=w1.show&&(w1.width>0||w1.height>0),j5=B2=!0,t4(C.width,C.height)}return _.forEach(P9),z.forEach(Ze),H?H instanceof HTMLElement?(H.appendChild(d),S4()):H(V,S4):S4(),V}L2.assign=Q1;L2.fmtNum=p9;L2.rangeNum=P7;L2.rangeLog=F7;L2.rangeAsinh=m9;L2.orient=m3;L2.pxRatio=p1;L2.join=yV;L2.fmtDate=u9,L2.tzDate=$V;L2.sync=PC;{L2.addGap=ZL,L2.clipGaps=I7;let C=L2.paths={points:IC};C.linear=NC,C.stepped=SL,C.bars=_L,C.spline=kL}var U7={hour:["day","time","time"],day:["month","weekday","dayOfMonth"],month:["year","month","shortMonth"]},IL={month:"day",day:"hour"},$L=240,zC=()=>Object.hasOwn(U7,S1("step"))?S1("step"):"day",A3=class extends M1{constructor(){super(...arguments);this.meter="";this.unit=null;this.pointed=null;this.bars=new r1(this,"meters/chart",{fields:()=>({meter:this.meter,step:zC(),day:S1("day")})});this.resizes=new ResizeObserver(()=>this.draw())}connectedCallback(){super.connectedCallback(),this.resizes.observe(this),this.stopListening=T.listen(H=>{H==="theme"&&requestAnimationFrame(()=>this.draw())})}disconnectedCallback(){super.disconnectedCallback(),this.resizes.disconnect(),this.stopListening?.(),this.plot?.destroy()}updated(){this.bars.value!==this.drawn&&this.draw()}render(){let H=L=>p`<button
      type="button"
      aria-pressed=${L===zC()}
      @click=${()=>I2({step:L})}
    >${o(`chart.${L}`)}</button>`,V=p`<div class="segments" role="group" aria-label=${o("chart.title")}>
      ${Object.keys(U7).map(H)}
    </div>`;return c2(o("chart.title"),b1(this.bars,L=>this.content(L)),V)}content({step:H,starts:V,bars:L,earlier:r,later:t}){let[a,n]=U7[H],d=R=>R?()=>I2({day:R}):void 0,c=L.map((R,_)=>({...R,start:V[_]??0})),m=R=>v5(F1(R.use,this.unit),R.estimated),u=R=>v5(i3(R.cost),R.estimated),Z=c[this.pointed??-1],f=L.every(R=>R.use===null),b=f?o("chart.none"):L.some(NL)?o("chart.estimated"):"",D=Z?[x1(Z.start,n),m(Z),Z.cost!==null&&u(Z)]:[b];return p`<div class="pager">
        ${o3(o("chart.earlier"),i7,d(r))}
        <span class="strong" role="status">${x1(V[0]??null,a)}</span>
        ${o3(o("chart.later"),R3,d(t))}
      </div>
      <div class="plot" role="img" aria-label=${o("chart.title")} @click=${this.zoom}></div>
      <p class="muted readout">${D.filter(Boolean).join(" · ")}</p>
      <details>
        <summary>${o("chart.figures")}</summary>
        ${f?h:z1({label:o("chart.figures"),rows:c,columns:[{label:o("chart.period"),cell:({start:R})=>x1(R,n),look:"lead"},{label:o("statement.use"),cell:m,look:"number"},{label:o("statement.cost"),cell:u,look:"number"}]})}
      </details>`}zoom(H){let{step:V="hour",starts:L=[],bars:r=[]}=this.drawn??{},[t,a]=[IL[V],this.pointed??-1];t&&r[a]&&H.pointerType==="mouse"&&I2({step:t,day:q2(L[a])})}draw(){let H=this.querySelector(".plot");if(this.plot?.destroy(),this.plot=void 0,this.drawn=this.bars.value,!H||!this.drawn)return;let{starts:V,bars:L}=this.drawn,r=n=>V.map((d,c)=>L[c]?.estimated===n?L[c].use:null),t=[[...V.keys()],r(!1),r(!0)],a=WL(H,this.drawn,n=>{this.pointed=n});this.plot=new L2(a,t,H)}};E([a2()],A3.prototype,"meter",2),E([a2({attribute:!1})],A3.prototype,"unit",2),E([y1()],A3.prototype,"pointed",2),A3=E([n1("fieldlink-chart")],A3);var NL=({use:C,estimated:e})=>e&&C!==null;function WL(C,{step:e,starts:H},V){let L=getComputedStyle(C),r=n=>L.getPropertyValue(n),t={stroke:r("--secondary-text-color"),font:`12px ${L.fontFamily}`},a=n=>({alpha:n,fill:r("--primary-color"),width:0,points:{show:!1},paths:L2.paths.bars?.({size:[.72,48],radius:[.12,0]})});return{width:C.clientWidth,height:$L,legend:{show:!1},cursor:{y:!1,points:{show:!1},drag:{x:!1}},hooks:{setCursor:[({cursor:n})=>V(n.idx??null)]},scales:{x:{time:!1,range:[-.5,H.length-.5]},y:{range:(n,d,c)=>[Math.min(0,d),c>0?c*1.1:1]}},series:[{},a(1),a(.5)],axes:[{...t,size:28,space:e==="day"?24:56,incrs:[1,2,3,4,6,12],grid:{show:!1},ticks:{show:!1},values:(n,d)=>d.map(c=>x1(H[c]??null,U7[e][2]))},{...t,size:52,grid:{stroke:r("--divider-color"),width:1},ticks:{show:!1},values:(n,d)=>d.map(c=>$4(c))}]}}var W5=class{constructor(e){this.latest=e;this.isOutdated=!1;this.seen=e()}async send(e){this.isOutdated&&(this.seen=this.latest()),this.isOutdated=!1;try{return await e(this.seen)}catch(H){throw this.isOutdated=l1.of(H).code==="meter_edited_meanwhile",H}}},U0=({id:C,revision:e})=>({meter:C,revision:e});function G7(C){let e=new W5(C),[H,...V]=C(),L=G3(H?.unit??null),r=(t,a)=>p`<div class="pair">
    ${t.input(`price_${a}`,o(`prices.price_${a}`),{type:"decimal"})}
    ${t.input(`hours_${a}`,o(`prices.hours_${a}`))}
  </div>`;return E1({title:V.length?o("prices.set_many",{count:V.length+1}):o("prices.set"),body:({form:t})=>p`
      ${t.input("price",o("prices.price",{unit:L}),{type:"decimal",required:!0})}
      ${t.input("price_from",o("prices.from"),{type:"date",hint:o("prices.from_hint")})}
      <details>
        <summary>${o("prices.zones")}</summary>
        <p class="muted">${o("prices.zones_hint")}</p>
        ${r(t,2)} ${r(t,3)}
      </details>`,action:o("common.save"),submit:async t=>{await e.send(a=>{let n=Object.fromEntries(a.map(({id:d,revision:c})=>[d,c??0]));return T.change("meters/set_price",{...t.all(),revisions:n})}),Y2(o("common.saved"))}})}function QC(C,e,H,V){let L=new W5(e),r;return E1({title:C,body:({form:t})=>p`${H(t,G3(e().unit))}
    ${r?i1(o("corrections.too_much",{amount:r}),"warning"):h}`,action:()=>o(r?"corrections.save_anyway":"common.save"),onInput:()=>{r=void 0},submit:async t=>{let a={...t.all(),confirm:!!r};try{return await L.send(n=>V(n,{...a,...U0(n)}))}catch(n){let d=l1.of(n);if(d.code!=="meter_books_too_much")throw d;return r=d.facts.amount,x5}}})}function KC(C){let e={type:"datetime-local",required:!0},[H,V]=[`${q2()}T00:00`,U3()];return QC(o("corrections.correct"),C,(L,r)=>p`<p class="muted">${o("corrections.correct_text")}</p>
      ${L.input("start",o("corrections.start"),{...e,value:H})}
      ${L.input("end",o("corrections.end"),{...e,value:V})}
      ${L.input("amount",o("corrections.amount",{unit:r}),{type:"decimal",required:!0})}`,({last_correction:L},r)=>T.change("meters/correct",{...r,last_correction:L}))}function jC(C){let e=U3();return QC(o("corrections.add_reading"),C,(H,V)=>p`<p class="muted">${o("corrections.reading_text")}</p>
      ${H.input("reading",o("corrections.reading",{unit:V}),{type:"decimal",required:!0})}
      ${H.input("at",o("corrections.read_at"),{type:"datetime-local",required:!0,value:e})}`,(H,V)=>T.change("meters/add_reading",V))}function qC(C){let e=new W5(C),H=C(),V=["account","serial","verify_by"];return E1({title:o("meters.edit_details"),body:({form:L})=>V.map(r=>L.input(r,o(`meters.${r}`),{value:H[r]??"",type:r==="verify_by"?"date":"text"})),action:o("common.save"),submit:L=>e.send(r=>{let t=n=>L.text(n)===(H[n]??"")?r[n]??"":L.text(n),a=Object.fromEntries(V.map(n=>[n,t(n)]));return T.change("meters/edit_details",{...a,...U0(r)})})})}function YC(C,e){let H=new W5(C),V=!!e.withdrawn,L={sort:e.sort,item:e.id,holds:V};return i2(o(V?"meters.ask_restore":"meters.ask_undo"),o("meters.review_text",{entry:e.label}),o(V?"meters.restore":"meters.undo"),()=>H.send(r=>T.change("meters/review",{...L,...U0(r)})))}function XC(C){let e=new W5(C),[H,V]=[C(),U3()],L,r=0;return E1({title:o("exchange.title"),body:({form:t})=>p`${UL(t,H,V)}
    ${L?GL(L.preview,H):h}`,action:()=>o(L?"exchange.book":"exchange.preview"),onInput:()=>{L=void 0,r+=1},submit:t=>e.send(async a=>{let n=L;if(L=void 0,n)return await T.change("meters/exchange",{...n.told,confirm:n.preview.is_unusual}),Y2(o("exchange.done"));let[d,c]=[{...t.all(),...U0(a)},r],m=await T.change("meters/preview_exchange",d);return c===r&&(L={preview:m,told:d}),x5})})}function UL(C,e,H){let V=G3(e.unit),L=e.weight_field,r=o("exchange.same_hint");return p`
    ${C.input("at",o("exchange.at"),{type:"datetime-local",required:!0,value:H})}
    <div class="pair">
      ${C.input("final_reading",o("exchange.final_reading",{unit:V}),{type:"decimal"})}
      ${C.input("first_reading",o("exchange.first_reading",{unit:V}),{type:"decimal",required:!0})}
    </div>
    ${C.input("serial",o("exchange.serial"))}
    ${L?C.input("weight",o(`exchange.${L}`),{type:"decimal",hint:r}):h}
    ${e.has_transmitter?C.input("transmitter",o("exchange.transmitter"),{hint:r}):h}`}function GL(C,{unit:e,weight_field:H}){let{counted_reading:V}=C,L=H&&!C.added_use&&V!==null&&V!==C.old.final_reading;return p`<section class="preview" role="status" aria-label=${o("exchange.will_be_booked")}>
    <h3>${o("exchange.will_be_booked")}</h3>
    ${h5([[o("exchange.at"),x1(C.new.since)],[o("exchange.counted"),V!==null&&F1(V,e)],[o("exchange.old_ends"),F1(C.old.final_reading,e)],[o("exchange.new_begins"),F1(C.new.first_reading,e)],[o("exchange.added_use"),F1(C.added_use,e)]])}
    ${L?p`<p class="muted">${o("exchange.left_out")}</p>`:h}
    ${C.is_retold?i1(o("exchange.retold"),"warning"):h}
    ${C.is_unusual?i1(o("exchange.unusual"),"warning"):h}
  </section>`}var zL={continuous_flow:"bad",no_flow:"bad",stopped:"bad",verify:"warning"},QL=["replaced","corrected"],z7=({warnings:C})=>C.map(e=>G1(o(`warnings.${e}`),zL[e])),Q7=(C,e)=>C.map(H=>G1(e.remarks[H]??"",QL.includes(H)?"plain":"warning"));function K7(C){return[...new Set(C.flatMap(({area:H})=>H??[]))].sort(E5).map(H=>({id:H,name:H}))}var KL=["exchange","price","correction","reading"],j7=class extends M1{constructor(){super(...arguments);this.meterId=S1("id");this.meter=new r1(this,"meters/get",{fields:()=>({meter:this.meterId}),topics:["entries"],every:15,rest:1})}render(){let{value:H}=this.meter,V=`${$2}#config_entry=${H?.entry_id}`,L=H&&N1(o("common.settings"),V,{icon:A6});return p`${$1(H?.name??o("meters.meter"),L,C1("meters"))}
    ${b1(this.meter,r=>jL(r,()=>this.meter.value??r))}`}};j7=E([n1("fieldlink-meter")],j7);function jL(C,e){let{unit:H,history:V}=C,L=(a,n)=>{let d=V.filter(({type:m})=>n(m)),c=({sort:m,id:u})=>`${m}${u}`;return d.length?p`<ul class="list">${A2(d,c,m=>YL(m,e))}</ul>`:p`<p class="muted">${o(a)}</p>`},r=(a,n,d=F3)=>W(o(a),n,{icon:d}),t=C.last_contact;return p`
    <div class="card">
      <div class="figures">${h5([[o("meters.reading"),F1(C.reading,H)],[o("meters.this_month"),F1(C.this_month,H)],[o("meters.last_month"),F1(C.last_month,H)],[o("meters.last_contact"),p`<span title=${x1(t)}>${F5(t)}</span>`]])}</div>
      <div class="heading">
        ${h5([[o("meters.kind"),C.kinds[C.kind??""]],[o("meters.area"),C.area],[o("meters.account"),C.account],[o("meters.serial"),C.serial],[o("meters.verify_by"),C.verify_by&&u5(C.verify_by)]])}
        <div class="actions">
          ${z7(C)} ${r("meters.edit_details",()=>qC(e),S6)}
        </div>
      </div>
    </div>
    <fieldlink-chart .meter=${C.id} .unit=${H}></fieldlink-chart>
    ${c2(o("exchange.succession"),p`${qL(C)} ${L("exchange.none",a=>a==="exchange")}`,r("exchange.title",()=>XC(e),k6))}
    <div class="halves">
      ${c2(o("prices.title"),L("prices.none",a=>a==="price"),r("prices.set",()=>G7(()=>[e()])))}
      ${c2(o("corrections.title"),L("corrections.none",a=>a==="correction"||a==="reading"),[r("corrections.correct",()=>KC(e)),r("corrections.add_reading",()=>jC(e))])}
    </div>
    ${c2(o("meters.other_entries"),L("meters.no_other_entries",a=>!KL.includes(a)))}`}function qL({succession:C,unit:e}){let H=({until:V})=>V?x1(V):o("exchange.in_use");return z1({label:o("exchange.succession"),rows:C.toReversed(),columns:[{label:o("meters.serial"),cell:({serial:V})=>V??R5},{label:o("exchange.since"),cell:({since:V})=>x1(V)},{label:o("exchange.until"),cell:H},{label:o("exchange.first"),cell:V=>F1(V.first_reading,e),look:"number"},{label:o("exchange.final"),cell:V=>F1(V.final_reading,e),look:"number"}]})}function YL(C,e){let{label:H,entered:V,withdrawn:L}=C,r=([a,n])=>[a,n&&x1(n)].filter(Boolean).join(", "),t=[r(V),L&&o("meters.undone",{by:r(L)})];return p`<li>
    <span class="text">
      ${L?p`<s>${H}</s>`:H}<small>${t.filter(Boolean).join(" · ")}</small>
    </span>
    ${W(o(L?"meters.restore":"meters.undo"),()=>YC(e,C),{of:H})}
  </li>`}var XL=60,JC=new Map([["reading",C=>C.reading],["contact",C=>C.last_contact],["use",C=>C.this_month],["cost",C=>C.present?.cost],["last_use",C=>C.last_month],["last_cost",C=>C.last?.cost],["remarks",C=>C.warnings.length+C.remarks.length]]),Ce=()=>N1(o("sheets.import"),C1("meters/import"),{icon:M7}),q7=class extends M1{constructor(){super(...arguments);this.selection=new Y3(this);this.list=new r1(this,"meters/list",{topics:["entries"],every:15,rest:3});this.months=new r1(this,"meters/months",{topics:["entries"],every:15,rest:3})}render(){let H=()=>B0(o("sheets.export"),"sheets/export","meters"),V=C1("meters/statement",j2("area")),L=p`${Ce()} ${W(o("sheets.export"),H,{icon:D2})}
    ${N1(o("statement.title"),V,{icon:c6,kind:"primary"})}`;return p`${$1(o("pages.meters"),this.list.value?.meters.length?L:h)}
      <div class="card">
        ${b1(this.list,r=>r.meters.length?this.content(r):Vt())}
      </div>`}content(H){let V=Ct(this.rows(H)),[L,r]=D5(V,XL,j3(),q3),a=H.meters.some(({area:m})=>m)&&!JC.has(Y7()),n=Ht(H,!a),{failure:d}=this.months,c=p`<p class="muted" role="status">${o("meters.total",{count:V.length})}</p>
      ${z1({label:o("pages.meters"),rows:L,columns:n,key:({id:m})=>m,group:a?({area:m})=>m??o("meters.no_area"):void 0,sorting:{by:Y7()||"name",isFalling:S9(),onSort:JL},ticks:{selection:this.selection,nameOf:({name:m})=>m}})}
      ${r}`;return p`${et(H,n)} ${d?i1(d.message):h}
      ${V.length?c:W1(v0,o("common.nothing_found"))} ${this.bar(V)}`}rows({meters:H,kinds:V}){let{text:L,area:r,kind:t,remarks:a}=j2("text","area","kind","remarks"),n=W3(L);return H.filter(d=>(!r||d.area===r)&&(!t||d.kind===t)).filter(d=>n(d.name,d.area,d.account,d.serial,V[d.kind??""]??"")).map(d=>{let[c,m]=this.months.value?.[d.id]??[];return{...d,last:c,present:m,remarks:m?.remarks??[]}}).filter(d=>!a||d.warnings.length||d.remarks.length)}bar(H){let{selection:V}=this,L=()=>this.list.value?.meters.filter(({id:n})=>V.ids.has(n))??[],r=async()=>{await G7(L)&&V.clear()},t=H.map(({id:n})=>n);V.keepOnly(t);let a=W(o("prices.set"),r,{kind:"primary"});return V.bar(t.length,()=>V.replace(t),a)}};q7=E([n1("fieldlink-meters")],q7);var Y7=()=>S1("sort").replace(/^-/,""),S9=()=>S1("sort").startsWith("-");function JL(C){let H=C===(Y7()||"name")?!S9():C!=="name"&&C!=="contact";I2({sort:H?`-${C}`:C,page:""})}function Ct(C){let e=JC.get(Y7()),H=S9()?-1:1,V=(r,t)=>+!r.area-+!t.area||E5(r.area??"",t.area??"")||E5(r.name,t.name);if(!e)return C.sort((r,t)=>H*V(r,t));let L=r=>e(r)??Number.MIN_SAFE_INTEGER;return C.sort((r,t)=>H*(L(r)-L(t))||V(r,t))}function et({meters:C,kinds:e},H){if(C.length<2)return h;let V=K7(C),L=Object.entries(e).filter(([t])=>C.some(({kind:a})=>a===t)).map(([t,a])=>({id:t,name:a})),r=H.slice(1).map(({sort:t,label:a})=>({id:t==="contact"?t:`-${t}`,name:a}));return p`<div class="filters">
    ${M2("text",o("common.search"),{hint:o("meters.search_hint")})}
    ${V.length>1?g2("area",o("meters.area"),o("common.all"),V):h}
    ${L.length>1?g2("kind",o("meters.kind"),o("common.all"),L):h}
    <div class="phone-only">${g2("sort",o("meters.sort"),o("meters.area"),r)}</div>
    ${K3("remarks",o("meters.with_remarks"))}
  </div>`}function Ht(C,e){let H=({id:t,name:a,area:n,account:d,revision:c})=>p`
    <a href=${c===null?$2:C1("meters/meter",{id:t})}>${a}</a>
    <small>${[e&&n,d].filter(Boolean).join(" · ")}</small>`,V=(t,a,n)=>({sort:t,label:a,cell:n,look:"number"}),L=({last_contact:t})=>p`<span title=${x1(t)}>${F5(t)}</span>`,r=(t,a)=>v5(a,!!t.last?.estimated);return[{sort:"name",label:o("meters.meter"),cell:H,look:"lead"},V("reading",o("meters.reading"),t=>F1(t.reading,t.unit)),V("contact",o("meters.last_contact"),L),V("use",o("meters.this_month"),t=>F1(t.this_month,t.unit)),V("cost",o("meters.cost_this_month"),t=>t.present&&i3(t.present.cost)),V("last_use",o("meters.last_month"),t=>r(t,F1(t.last_month,t.unit))),V("last_cost",o("meters.cost_last_month"),t=>t.last&&r(t,i3(t.last.cost))),{sort:"remarks",label:o("meters.remarks"),cell:t=>[...z7(t),...Q7(t.remarks,C)],look:"wide"}]}function Vt(){let C=N1(o("common.open_settings"),$2,{kind:"primary"});return W1(v0,o("meters.none"),o("meters.none_advice"),[Ce(),C])}var Lt=60,ee=1800;function X7(C){let[e=0,H=0]=q2().split("-").map(Number),V=(L,r)=>new Date(Date.UTC(e,H-1-C+L,r)).toISOString().slice(0,10);return{start:V(0,1),end:V(1,0)}}var _9=()=>({start:S1("start")||X7(1).start,end:S1("end")||X7(1).end}),G0=class extends M1{constructor(){super(...arguments);this.list=new r1(this,"meters/list",{every:ee});this.statement=new r1(this,"meters/statement",{fields:()=>this.asked,every:ee})}get asked(){return{..._9(),area:S1("area")}}render(){let{failure:H,isCurrent:V}=this.statement,L=K7(this.list.value?.meters??[]),{start:r,end:t}=_9(),a=["start","end"].some(c=>H?.fields.includes(c)),n=this.closed?.asked===JSON.stringify(this.asked)&&this.closed.statement,d=V?b1(this.statement,c=>this.content(c,!1)):p`<p class="loading" role="status">${o("common.loading")}</p>`;return p`${$1(o("statement.title"),h,C1("meters"))}
      <div class="card">
        <div class="filters">
          ${M2("start",o("common.first_day"),{type:"date",usual:r,failure:H})}
          ${M2("end",o("common.last_day"),{type:"date",usual:t,failure:H})}
          ${L.length>1?g2("area",o("meters.area"),o("common.all"),L):h}
          ${W(o("meters.last_month"),()=>I2(X7(1)),{kind:"quiet"})}
          ${W(o("meters.this_month"),()=>I2(X7(0)),{kind:"quiet"})}
        </div>
        ${n?this.content(n,!0):a?h:d}
      </div>`}content(H,V){let L=(m,u)=>E5(m.area??"",u.area??"")||E5(m.name,u.name),r=H.meters.toSorted(L),[t,a]=D5(r,Lt,j3(),q3),n=W(o("statement.close"),()=>this.close(),{icon:a7}),d=H.totals.map(m=>[H.kinds[m.kind]??"",p`${He(m)}<small>${m.cost===null?"":Ve(m)}</small>`]),c=(m,u)=>({label:m,cell:Z=>F1(u(Z),Z.unit),look:"number"});return p`${V?i1(o("statement.closed"),"good"):h}
      <div class="heading">
        <div class="figures">${h5(d)}</div>
        <div class="actions">${Q4(H)} ${V?h:n}</div>
      </div>
      ${z1({label:o("statement.title"),rows:t,group:r.some(({area:m})=>m)?({area:m})=>m??o("meters.no_area"):void 0,columns:[{label:o("meters.meter"),cell:tt,look:"lead"},c(o("statement.start_reading"),m=>m.start_reading),c(o("statement.end_reading"),m=>m.end_reading),{label:o("statement.use"),cell:He,look:"number"},{label:o("statement.cost"),cell:Ve,look:"number"},r.some(m=>m.balance!==null)&&{label:o("statement.balance"),cell:rt,look:"number"},{label:o("meters.remarks"),cell:m=>Q7(m.remarks,H),look:"wide"}]})}
      ${a}
      ${r.some(m=>m.estimated)?p`<p class="muted">${o("statement.estimated")}</p>`:h}`}close(){let{asked:H}=this,{start:V,end:L}=_9(),r=o("statement.close_text",{start:u5(V),end:u5(L)});return i2(o("statement.ask_close"),r,o("statement.close"),async()=>{let t=await T.read("meters/statement",{...H,close:!0});this.closed={asked:JSON.stringify(H),statement:t}})}};E([y1()],G0.prototype,"closed",2),G0=E([n1("fieldlink-statement")],G0);var tt=({name:C,account:e})=>p`${C}<small>${e}</small>`,He=C=>v5(F1(C.use,C.unit),C.estimated),Ve=C=>v5(i3(C.cost),C.estimated),rt=C=>C.balance!==null?v5(F1(C.balance,C.unit),!!C.balance_estimated):"";var Le={alarms:[M6,"bad"],doors:[p6,"warning"],devices:[x6,"bad"],balances:[w6,"warning"],batteries:[l6,"warning"],verification:[m6,"warning"],repairs:[b6,"warning"]},it={doors:()=>C1("doors"),meter:C=>C1("meters/meter",{id:C}),line:(C,e)=>C1("lines",{text:e}),device:z3,repairs:()=>"/config/repairs",settings:()=>$2},te=5,z0=class extends M1{constructor(){super(...arguments);this.unfolded=[];this.concerns=new r1(this,"overview/concerns",{topics:["doors","entries"],every:2,rest:1});this.balances=new r1(this,"overview/balances",{topics:["entries"],rest:10})}render(){return p`${$1(o("pages.overview"))}
    ${b1(this.concerns,H=>this.all(H))}`}all(H){let V=[...H,...(this.balances.value??[]).map(at)],{failure:L}=this.balances;if(!V.length){let t=o("overview.all_well_detail");return b1(this.balances,()=>p`<div class="card all-well">
          ${W1(r7,o("overview.all_well"),t)}
        </div>`)}let r=Object.keys(Le);return p`${L?i1(L.message):h}
      <div class="columns">${r.map(t=>this.section(t,V))}</div>`}section(H,V){let L=V.filter(c=>c.subject===H);if(!L.length)return h;let[r,t]=Le[H],a=this.unfolded.includes(H)||L.length<=te,n=()=>{this.unfolded=[...this.unfolded,H]},d=o(`overview.${H}`);return p`<section class="card concerns ${t}" aria-label=${d}>
      <h2>${p2(r)}${d}${G1(`${L.length}`,t)}</h2>
      <ul class="list">${(a?L:L.slice(0,te)).map(ot)}</ul>
      ${a?h:W(o("common.show_all",{count:L.length}),n,{kind:"quiet"})}
    </section>`}};E([y1()],z0.prototype,"unfolded",2),z0=E([n1("fieldlink-overview")],z0);function ot({title:C,place:e,id:H,detail:V,day:L}){let r=L&&L<q2()?"overview.verify_overdue":"overview.verify_by";return p`<li>
    <a href=${it[e](H??"",C)}>
      <span class="text">${C}<small>${L?o(r,{day:u5(L)}):V}</small></span>
      ${p2(R3)}
    </a>
  </li>`}function at(C){let e=o(C.amount>0?"overview.balance_more":"overview.balance_less",{amount:F1(Math.abs(C.amount),C.unit),share:Math.round(100*Math.abs(C.share)),start:x1(C.start,"day"),end:x1(C.end,"day")});return{subject:"balances",title:C.name,place:"meter",id:C.id,detail:e}}var J7={active:"good",suspended:"bad",expired:"bad",not_yet_valid:"warning",no_card:"warning",no_door:"warning"},C4=({standing:C})=>G1(o(`standings.${C}`),J7[C]);function a0({schedules:C},e){let V=e&&!C.some(({id:L})=>L===e)?[{id:e,name:o("people.schedule_lost")}]:[];return[{id:"",name:o("people.any_time")},...V,...C]}var U5=class{constructor(e,H){this.opened=e;this.names=H;this.seen={...e}}values(e){let H=this.names.filter(V=>e.text(V)!==this.opened[V]);return{values:Object.fromEntries(H.map(V=>[V,e.text(V)])),expected:Object.fromEntries(H.map(V=>[V,this.seen[V]]))}}explain(e,H,V){let L=this.names.find(d=>e.fields.includes(d));if(e.code!=="changed_meanwhile"||!L||!H)return e;let r=H[L];this.seen[L]=r;let t=a0(V,r).find(({id:d})=>d===r),a=L.startsWith("valid_")&&r?u5(r):r,n=o("people.newer_value",{value:L==="schedule"?`${t?.name}`:a});return new l1(`${e.message} ${n}`,e.code,e.fields)}};function Q0(C,e,H){let V=H.map(({id:L})=>L).filter(L=>C.includes(L));return{added:e.filter(L=>!C.includes(L)),removed:V.filter(L=>!e.includes(L))}}var Mt={id:"",name:"",doors:[],schedule:"",members:0},e4=class extends M1{constructor(){super(...arguments);this.choices=new r1(this,"people/choices",{topics:["people","entries"]})}render(){let{value:H}=this.choices,V={icon:F3,kind:"primary"},L=H&&W(o("groups.add"),()=>this.edit(Mt,H),V);return p`${$1(o("groups.title"),L,C1("people"))}
      <div class="card">${b1(this.choices,r=>this.list(r))}</div>`}list(H){if(!H.groups.length)return W1(t7,o("groups.none"),o("groups.none_advice"));let V=a=>M5(a.doors,H.doors).join(", ")||G1(o("standings.no_door"),"warning"),L=({schedule:a})=>M5([a],a0(H,a)),r=({id:a,members:n})=>p`<a href=${C1("people",{group:a})}>${o("people.total",{count:n})}</a>`,t=a=>p`
      ${W(o("common.edit"),()=>this.edit(a,H),{of:a.name})}
      ${W(o("common.delete"),()=>nt(a),{of:a.name,kind:"danger"})}`;return z1({label:o("groups.title"),rows:H.groups,key:({id:a})=>a,columns:[{label:o("groups.name"),cell:({name:a})=>a,look:"lead"},{label:o("pages.doors"),cell:V},{label:o("people.schedule"),cell:L},{label:o("groups.members"),cell:r},{label:o("common.actions"),cell:t,look:"actions"}]})}edit(H,V){let L=new U5(H,["name","schedule"]),r=a0(V,H.schedule),t={value:H.schedule,hint:o("groups.schedule_hint")};return E1({title:o(H.id?"groups.edit":"groups.add"),body:({form:a})=>p`
        ${a.input("name",o("groups.name"),{value:H.name,required:!0})}
        ${V.doors.length?a.ticks("doors",o("pages.doors"),V.doors,H.doors):h}
        ${a.select("schedule",o("people.schedule"),r,t)}`,action:o("common.save"),submit:async a=>{let n=Q0(H.doors,a.list("doors"),V.doors),d=M5(n.removed,V.doors).join(", "),c=o("people.take_away_text",{name:H.name,rights:d});if(d&&!await i2(o("people.ask_take_away"),c,o("common.save")))return x5;let m={group:H.id||null,...L.values(a),doors:n};return T.change("people/edit_group",m).catch(u=>{let Z=this.choices.value?.groups.find(({id:f})=>f===H.id);throw L.explain(l1.of(u),Z,V)})}})}};e4=E([n1("fieldlink-groups")],e4);function nt({id:C,name:e,members:H}){let V=o("groups.delete_text",{count:H});return i2(o("groups.ask_delete",{name:e}),V,o("common.delete"),()=>T.change("people/remove_group",{group:C}))}var re="fieldlink-reader",f5=class extends M1{constructor(){super(...arguments);this.readers=[];this.onCard=()=>{};this.outcome=h;this.reader=localStorage.getItem(re)??""}connectedCallback(){super.connectedCallback(),this.stopListening=T.listen(H=>{H==="status"&&this.stopWaiting&&this.end(i1(o("common.stale")))}),this.person===void 0&&this.wait()}disconnectedCallback(){super.disconnectedCallback(),this.stopListening?.(),this.end()}render(){if(!this.readers.length)return h;let H=[{id:"",name:o("cards.any_reader")},...this.readers],V=p`<select aria-label=${o("cards.reader")} @change=${this.chooseReader}>
      ${H.map(({id:a,name:n})=>p`<option value=${a} ?selected=${a===this.reader}>${n}</option>`)}
    </select>`,L=!!this.stopWaiting,r=W(o(L?"cards.stop_waiting":"cards.show"),()=>L?this.end():this.wait(),{icon:o7}),t=p`<p role="status">${o("cards.waiting")}</p><progress></progress>`;return p`<div class="inline">${r}${this.readers.length>1?V:h}</div>
      ${L?t:this.outcome}`}chooseReader({target:H}){this.reader=H.value,localStorage.setItem(re,this.reader),this.stopWaiting&&this.wait()}wait(){if(this.end(T.isLive?h:i1(o("common.not_sent"))),!T.isLive)return;let{person:H}=this,V=this.readers.find(({id:L})=>L===this.reader)?.id??null;this.stopWaiting=T.subscribe(H===void 0?"people/shown_card":"people/enrolled_card",{reader:V,person:H},L=>{this.end(st(L)),this.onCard(L)},L=>this.end(i1(L.message)))}end(H=h){this.stopWaiting?.(),this.stopWaiting=void 0,this.outcome=H}};E([a2({attribute:!1})],f5.prototype,"readers",2),E([a2({attribute:!1})],f5.prototype,"person",2),E([a2({attribute:!1})],f5.prototype,"onCard",2),E([y1()],f5.prototype,"stopWaiting",2),E([y1()],f5.prototype,"outcome",2),f5=E([n1("fieldlink-card-wait")],f5);function st({card:C,label:e=C,reader:H="",former_holder:V}){let L=o("cards.seen",{card:e,reader:H});return V?i1(`${L} ${o("cards.withdrawn_from",{name:V})}`,"warning"):i1(L,"good")}function w9(C,e,H,V){function L({card:r}){let t=this.closest("form")?.elements.namedItem("cards");t.value=r,t.focus(),C.show(void 0)}return p`${C.input("cards",o("cards.number"),{...V,hint:o("cards.number_hint")})}
    <fieldlink-card-wait .readers=${e} .person=${H} .onCard=${L}></fieldlink-card-wait>`}var ie={join:{needs:"groups",change:C=>({groups:{added:[C]}})},leave:{needs:"groups",takesAway:!0,change:C=>({groups:{removed:[C]}})},give_door:{needs:"doors",change:C=>({doors:{added:[C]}})},take_door:{needs:"doors",takesAway:!0,change:C=>({doors:{removed:[C]}})},last_day:{needs:"day",takesAway:!0,change:C=>({values:{valid_until:C}})},no_last_day:{change:()=>({values:{valid_until:""}})},suspend:{takesAway:!0,change:()=>({values:{suspended:!0}})},resume:{change:()=>({values:{suspended:!1}})}};function oe(C,e){let H=a=>ie[a],V=Object.keys(ie).filter(a=>{let{needs:n}=H(a);return!n||n==="day"||e[n].length}),L=V.map(a=>({id:a,name:o(`many.${a}`)})),r=C.length,t=V[0]??"suspend";return E1({title:o("many.title",{count:r}),body:a=>{let n=({target:c})=>{t=c.value,a.form.show(void 0)},{needs:d}=H(t);return p`<div @change=${n}>${a.form.select("operation",o("many.what"),L)}</div>
        ${N3(d,dt(a.form,d,e))}`},action:o("many.apply"),submit:async a=>{let{change:n,takesAway:d}=H(t),c=()=>T.change("people/edit_many",{people:C,...n(a.text("value"))}),m=o("many.ask_text",{count:r});return d&&!await i2(o(`many.${t}`),m,o("many.apply"))?x5:(await c(),Y2(o("many.done",{count:r})))}})}function dt(C,e,H){if(e==="day")return C.input("value",o("common.last_day"),{type:"date",required:!0});let V=o(e==="groups"?"groups.group":"log.door");return e?C.select("value",V,H[e]):h}function ae(C){let e=o("many.ask_delete",{count:C.length});return i2(e,o("people.delete_text"),o("common.delete"),()=>T.change("people/remove",{people:C}))}function k9(){let{standing:C,...e}=j2("text","group","standing");return{...e,standing:Object.hasOwn(J7,C)?C:""}}var Me=()=>N1(o("people.add"),C1("people/person"),{icon:u0,kind:"primary"}),ne=()=>N1(o("sheets.import"),C1("people/import"),{icon:M7}),H4=class extends M1{constructor(){super(...arguments);this.selection=new Y3(this);this.choices=new r1(this,"people/choices",{topics:["people","entries"],rest:1});this.found=new r1(this,"people/search",{fields:()=>({...k9(),page:j3()}),topics:["people","entries"],every:15,rest:.5})}render(){let H=()=>B0(o("sheets.export"),"sheets/export","people"),V=p`
      ${N1(o("groups.title"),C1("people/groups"),{icon:t7})}
      ${ne()} ${W(o("sheets.export"),H,{icon:D2})} ${Me()}`;return p`${$1(o("pages.people"),V)}
      <div class="card">${this.filters()} ${b1(this.found,L=>this.list(L))}</div>`}filters(){let{groups:H=[],readers:V=[]}=this.choices.value??{},L=Object.keys(J7).map(t=>({id:t,name:o(`standings.${t}`)})),r=W(o("people.find_by_card"),()=>this.findByCard(),{icon:o7});return p`<div class="filters">
      ${M2("text",o("common.search"),{hint:o("people.search_hint")})}
      ${H.length?g2("group",o("groups.group"),o("common.all"),H):h}
      ${g2("standing",o("people.standing"),o("common.all"),L)}
      ${V.length?r:h}
    </div>`}list({people:H,total:V,page:L,pages:r,withdrawn_from:t}){let a=t.map(m=>i1(o("cards.withdrawn_from",{name:m}),"warning"));if(!V){let m=p`${ne()} ${Me()}`;return Object.values(k9()).some(Boolean)?p`${a} ${W1(a6,o("people.nobody_found"))} ${this.bar(0)}`:W1(u0,o("people.none"),o("people.none_advice"),m)}let{doors:n,groups:d}=this.choices.value??{},c=m=>[...M5(m.groups,d),...M5(m.doors,n)].join(", ");return p`${a}
      <p class="muted" role="status">${o("people.total",{count:V})}</p>
      ${z1({label:o("pages.people"),rows:H,key:({id:m})=>m,ticks:{selection:this.selection,nameOf:({name:m})=>m},columns:[{label:o("people.name"),cell:lt,look:"lead"},{label:o("people.standing"),cell:C4,look:"bare"},{label:o("cards.title"),cell:mt,look:"bare"},{label:o("people.rights"),cell:c,look:"wide"},{label:o("people.last_passage"),cell:At}]})}
      ${N4(L,r,q3)} ${this.bar(V)}`}bar(H){let{selection:V,choices:L}=this,r=()=>X2(o("common.selection"),async()=>V.replace(await T.read("people/ids",k9()))),t=a=>async()=>{L.value&&await a([...V.ids],L.value)&&V.clear()};return V.bar(H,r,p`${W(o("common.delete"),t(ae),{kind:"danger"})}
      ${W(o("many.change"),t(oe),{kind:"primary"})}`)}findByCard(){return E1({title:o("people.find_by_card"),body:H=>{let V=({card:L})=>{P5(C1("people",{text:L}),{replace:!0}),H.close(!0)};return p`<p class="muted">${o("people.find_by_card_text")}</p>
          <fieldlink-card-wait .readers=${this.choices.value?.readers??[]} .onCard=${V}>
          </fieldlink-card-wait>`}})}};H4=E([n1("fieldlink-people")],H4);function lt({id:C,name:e,note:H}){return p`<a href=${C1("people/person",{id:C})}>${e}</a><small class="clipped">${H}</small>`}function mt({cards:C}){return C.map(({id:e,name:H})=>p`<div class="code" title=${H}>${e}</div>`)}function At({last_access:C}){return C&&p`<span title=${x1(C.at)}>${F5(C.at)}</span><small>${C.door}</small>`}var y9=["name","note","schedule","valid_from","valid_until"];function b9(C){let{name:e="",note:H="",schedule:V="",valid_from:L="",valid_until:r=""}=C??{},{doors:t=[],groups:a=[]}=C??{};return{name:e,note:H,schedule:V,valid_from:L,valid_until:r,doors:t,groups:a}}var K0=class extends M1{constructor(){super(...arguments);this.personId=S1("id")||null;this.draft=new U5(b9(),y9);this.isTouched=!1;this.form=new Q3(this);this.choices=new r1(this,"people/choices",{topics:["people","entries"],rest:1});this.person=this.personId?new r1(this,"people/get",{fields:()=>({person:this.personId}),topics:["people","entries"],onValue:H=>this.follow(H)}):void 0;this.known={}}render(){let H=this.person?.value??this.known.person,V=this.choices.value??this.known.choices,L=this.person?.failure??this.choices.failure;this.known={person:H,choices:V};let r=this.person?H?.name??o("log.person"):o("people.new"),t=$1(r,H&&!L?this.actions(H):h,C1("people"));return!V||this.person&&!H||L?.code==="person_deleted"?p`${t} ${b1({failure:L},()=>h)}`:p`${t} ${L?i1(L.message):h}
      ${H?.is_disabled?i1(o("people.device_disabled"),"warning"):h}
      <div class="halves">
        ${c2(o("people.details"),N3(this.draft,this.fields(V)))}
        <div>
          ${H?ct(H,V):h}
          ${H?p`<fieldlink-log .person=${H.id}></fieldlink-log>`:h}
        </div>
      </div>`}actions(H){let{id:V,name:L}=H,r=d=>T.change("people/edit",{person:V,values:{suspended:d}}),t=()=>i2(o("people.ask_suspend",{name:L}),o("people.suspend_text"),o("people.suspend"),()=>r(!0)),a=()=>X2(o("people.resume"),()=>r(!1)),n=()=>i2(o("people.ask_delete",{name:L}),o("people.delete_text"),o("common.delete"),async()=>{await T.change("people/remove",{people:[V]}),P5(C1("people"),{replace:!0})});return p`${C4(H)}
    ${W(o(H.suspended?"people.resume":"people.suspend"),H.suspended?a:t)}
    ${W(o("common.delete"),n,{kind:"danger"})}`}fields(H){let{form:V}=this,{opened:L}=this.draft,r=a0(H,L.schedule),t={value:L.schedule,hint:o("people.schedule_hint")};return p`<form novalidate @input=${()=>{this.isTouched=!0}} @submit=${d=>V.submit(d,c=>this.save(c,H))}>
      ${V.input("name",o("people.name"),{value:L.name,required:!0})}
      ${this.person?h:w9(V,H.readers,null,{value:S1("card")})}
      ${H.groups.length?V.ticks("groups",o("groups.title"),H.groups,L.groups):h}
      ${V.ticks("doors",o("people.own_doors"),H.doors,L.doors,pt(H))}
      ${r.length>1?V.select("schedule",o("people.schedule"),r,t):h}
      <div class="pair">
        ${V.input("valid_from",o("common.first_day"),{type:"date",value:L.valid_from})}
        ${V.input("valid_until",o("common.last_day"),{type:"date",value:L.valid_until})}
      </div>
      ${V.input("note",o("people.note"),{type:"lines",value:L.note})} ${V.banner()}
      <div class="actions">${V.submitButton(o("common.save"))}</div>
    </form>`}follow(H){let V=b9(H);!this.isTouched&&JSON.stringify(V)!==JSON.stringify(this.draft.opened)&&(this.draft=new U5(V,y9))}async save(H,V){let{draft:L,personId:r}=this,t=Q0(L.opened.doors,H.list("doors"),V.doors),a=Q0(L.opened.groups,H.list("groups"),V.groups),n=[...M5(a.removed,V.groups),...M5(t.removed,V.doors)],d=o("people.take_away_text",{name:L.opened.name,rights:n.join(", ")});if(n.length&&!await i2(o("people.ask_take_away"),d,o("common.save")))return;let c={added:H.list("cards")},m={person:r,...L.values(H),doors:t,groups:a,cards:c},u=await T.change("people/edit",m).catch(Z=>{throw L.explain(l1.of(Z),this.person?.value,V)});if(Y2(o("common.saved")),!r)return P5(C1("people/person",{id:u}),{replace:!0});this.isTouched=!1,this.draft=new U5(b9(await T.read("people/get",{person:r})),y9),await this.updateComplete,this.querySelector("form .primary")?.focus()}};E([y1()],K0.prototype,"draft",2),K0=E([n1("fieldlink-person")],K0);function pt({doors:C,groups:e}){return C.length?e.length?o("people.own_doors_hint"):"":o("doors.none")}function ct(C,{readers:e}){let H=a=>T.change("people/edit",{person:C.id,cards:a}),V=a=>E1({title:o(a?"cards.replace_title":"cards.add"),body:({form:n})=>p`
        ${a?p`<p>${o("cards.replace_text",{card:a.id})}</p>`:h}
        ${w9(n,e,C.id,{required:!0})}`,action:o(a?"cards.replace":"cards.give"),submit:n=>H({added:[n.text("cards")],removed:a?[a.id]:[]})}),L=({id:a})=>i2(o("cards.ask_withdraw",{card:a}),o("cards.withdraw_text"),o("cards.withdraw"),()=>H({removed:[a]})),r=a=>p`<li>
    <span class="text code">${a.name}</span>
    <span class="actions">
      ${W(o("cards.replace"),()=>V(a),{of:a.id})}
      ${W(o("cards.withdraw"),()=>L(a),{of:a.id,kind:"danger"})}
    </span>
  </li>`,t=C.cards.length?p`<ul class="list">${A2(C.cards,({id:a})=>a,r)}</ul>`:p`<p class="muted">${o("cards.none")}</p>`;return c2(o("cards.title"),t,W(o("cards.add"),()=>V(),{icon:F3}))}var se=`button,
input,
select,
textarea {
  color: inherit;
  font: inherit;
}

.button {
  display: inline-flex;
  align-items: center;
  justify-content: center;
  gap: 6px;
  min-height: 36px;
  padding: 4px 14px;
  border: 1px solid color-mix(in srgb, currentColor 35%, transparent);
  border-radius: 18px;
  background: none;
  color: var(--accent);
  font-weight: 500;
  line-height: 1.2;
  cursor: pointer;
}

.button:hover {
  background: color-mix(in srgb, currentColor 10%, transparent);
  text-decoration: none;
}

.button .icon {
  width: 18px;
  height: 18px;
}

.button.danger {
  color: color-mix(in srgb, var(--error-color) 80%, var(--primary-text-color));
}

.button.primary,
.button.filled {
  border-color: transparent;
  background: color-mix(in srgb, var(--fill, var(--primary-color)) 80%, black);
  color: white;
}

.button.filled {
  --fill: var(--error-color);
}

.button.primary:hover,
.button.filled:hover {
  filter: brightness(1.1);
}

.button.quiet {
  border-color: transparent;
}

.button.round {
  flex: none;
  width: 40px;
  height: 40px;
  padding: 0;
  border-radius: 50%;
  color: inherit;
}

.button.round .icon {
  width: 24px;
  height: 24px;
}

.button[aria-disabled] {
  opacity: 0.4;
  cursor: default;
}

.button.file:focus-within {
  outline: 2px solid var(--primary-color);
  outline-offset: 2px;
}

.segments {
  display: flex;
  padding: 2px;
  border-radius: 18px;
  background: color-mix(in srgb, var(--primary-text-color) 7%, transparent);
}

.segments button {
  min-height: 32px;
  padding: 0 14px;
  border: none;
  border-radius: 16px;
  background: none;
  cursor: pointer;
}

.segments [aria-pressed="true"] {
  background: var(--surface);
  box-shadow: 0 0 0 1px var(--divider-color);
  color: var(--accent);
  font-weight: 500;
}

.field {
  display: flex;
  flex-direction: column;
  gap: 4px;
  min-width: 0;
  margin: 0;
  padding: 0;
  border: none;
}

.field > label,
legend {
  padding: 0;
  color: var(--secondary-text-color);
  font-size: 13px;
}

input:not([type="checkbox"], [type="radio"], [type="file"]),
select,
textarea {
  min-width: 0;
  max-width: 100%;
  min-height: 40px;
  padding: 8px 10px;
  border: 1px solid color-mix(in srgb, var(--primary-text-color) 30%, transparent);
  border-radius: 8px;
  background: var(--surface);
  outline-offset: -1px;
  resize: vertical;
}

.field > [aria-invalid] {
  border-color: var(--error-color);
  outline-color: var(--error-color);
}

[type="checkbox"],
[type="radio"] {
  flex: none;
  width: 18px;
  height: 18px;
  margin: 0;
  accent-color: var(--primary-color);
  cursor: pointer;
}

.notes {
  display: flex;
  flex-direction: column;
  font-size: 13px;
}

.notes:not(:has(*)) {
  display: none;
}

.error {
  color: color-mix(in srgb, var(--error-color) 80%, var(--primary-text-color));
  font-size: 13px;
  overflow-wrap: anywhere;
}

.tick {
  display: flex;
  align-items: center;
  gap: 8px;
  min-height: 40px;
  overflow-wrap: anywhere;
  cursor: pointer;
}

.tick-list {
  display: flex;
  flex-wrap: wrap;
  gap: 0 20px;
  max-height: 240px;
  margin: 0 -4px;
  padding: 0 4px;
  overflow-y: auto;
}

.pair {
  display: grid;
  grid-template-columns: repeat(auto-fit, minmax(140px, 1fr));
  gap: 12px;
}

.filters {
  display: flex;
  flex-wrap: wrap;
  align-items: start;
  gap: 8px 12px;
}

.filters .field {
  flex: 1 1 140px;
  max-width: 240px;
}

.filters .search:first-child {
  flex: 2 1 240px;
  max-width: 420px;
}

/* Level with the fields, below their labels. */
.filters > .button,
.filters > .tick {
  min-height: 40px;
  margin-top: 23px;
}

summary {
  width: fit-content;
  color: var(--accent);
  cursor: pointer;
}

details > :not(summary) {
  margin-top: 12px;
}

progress {
  width: 100%;
  height: 6px;
  accent-color: var(--primary-color);
}

.chip {
  display: inline-block;
  margin: 1px 4px 1px 0;
  padding: 2px 8px;
  border-radius: 10px;
  background: color-mix(in srgb, var(--tone) 16%, transparent);
  color: color-mix(in srgb, var(--tone) 50%, var(--primary-text-color));
  font-size: 12px;
  font-weight: 500;
}

.dot::before {
  content: "";
  display: inline-block;
  width: 8px;
  height: 8px;
  margin: 0 8px 1px 0;
  border-radius: 50%;
  background: var(--tone);
}

.dot ~ small {
  padding-left: 16px;
}

.notice {
  display: flex;
  gap: 10px;
  padding: 10px 12px;
  border-radius: 8px;
  background: color-mix(in srgb, var(--tone) 14%, transparent);
}

.notice .icon {
  color: var(--tone);
}

header .notice {
  justify-content: center;
  border-radius: 0;
}

dialog {
  width: min(520px, 100vw - 16px);
  max-width: none;
  padding: 20px 20px 0;
  border: var(--line);
  border-radius: 20px;
  background: var(--card-background-color);
  color: inherit;
  scroll-padding-bottom: 80px;
}

dialog::backdrop {
  background: rgb(0 0 0 / 45%);
}

dialog h2 {
  font-size: 1.4em;
  font-weight: 400;
}

dialog form > .actions:last-child {
  position: sticky;
  bottom: 0;
  justify-content: end;
  padding: 8px 0 16px;
  background: var(--card-background-color);
}

@container panel (width < 640px) {
  .filters .field,
  .filters .search:first-child {
    max-width: none;
  }

  .filters > .button,
  .filters > .tick {
    align-self: end;
    margin-top: 0;
  }

  /* Smaller text makes a phone zoom in on the field. */
  input,
  select,
  textarea {
    font-size: 16px;
  }
}
`;var de=`:host {
  --surface: var(--ha-card-background, var(--card-background-color));
  --radius: var(--ha-card-border-radius, 12px);
  --line: 1px solid var(--divider-color);
  /* The theme's own colour is too light for small text on either background. */
  --accent: color-mix(in srgb, var(--primary-color) 72%, var(--primary-text-color));
  display: block;
  height: calc(100dvh - var(--safe-area-inset-top, 0px) - var(--safe-area-inset-bottom, 0px));
  background: var(--primary-background-color);
  color: var(--primary-text-color);
  font-family: var(--ha-font-family-body, sans-serif);
  font-size: var(--ha-font-size-m, 14px);
  line-height: 1.45;
  container: panel / inline-size;
}

* {
  box-sizing: border-box;
}

.good {
  --tone: var(--success-color);
}

.warning {
  --tone: var(--warning-color);
}

.bad {
  --tone: var(--error-color);
}

.plain {
  --tone: var(--secondary-text-color);
}

h1,
h2,
h3,
p,
dl,
dd,
ul {
  margin: 0;
  padding: 0;
}

h1,
h2,
h3,
p,
dd,
.text {
  min-width: 0;
  overflow-wrap: anywhere;
}

h1 {
  font-size: 1.7em;
  font-weight: 400;
  line-height: 1.25;
}

h2,
h3 {
  font-size: 1.15em;
  font-weight: 500;
}

a {
  color: var(--accent);
  text-decoration: none;
}

a:hover {
  text-decoration: underline;
}

:focus-visible {
  outline: 2px solid var(--primary-color);
  outline-offset: 2px;
}

small {
  display: block;
  font-size: 13px;
  font-weight: 400;
}

small,
.muted,
.loading {
  color: var(--secondary-text-color);
}

.strong {
  font-weight: 500;
}

.code {
  font-family: var(--ha-font-family-code, monospace);
  font-size: 13px;
}

.clipped {
  max-width: 22em;
  overflow: hidden;
  text-overflow: ellipsis;
  white-space: nowrap;
}

.unseen {
  position: absolute;
  width: 1px;
  height: 1px;
  overflow: hidden;
  clip-path: inset(50%);
}

.icon {
  flex: none;
  width: 20px;
  height: 20px;
  fill: currentColor;
}

.frame {
  display: flex;
  flex-direction: column;
  height: 100%;
}

.bar {
  display: flex;
  align-items: center;
  height: var(--header-height, 56px);
  padding: 0 16px;
  border-bottom: var(--line);
  background: var(--app-header-background-color);
  color: var(--app-header-text-color);
}

.bar .button {
  margin: 0 8px 0 -8px;
  color: inherit;
}

.brand {
  margin-right: 32px;
  font-size: 20px;
}

nav {
  display: flex;
  align-self: stretch;
}

nav a {
  display: flex;
  align-items: center;
  gap: 8px;
  padding: 0 16px;
  border-block: 3px solid transparent;
  color: inherit;
  font-weight: 500;
  opacity: 0.75;
  outline-offset: -2px;
}

nav a:hover,
nav a[aria-current] {
  opacity: 1;
  text-decoration: none;
}

nav a[aria-current] {
  border-bottom-color: var(--app-header-selection-bar-color, var(--primary-color));
}

main {
  position: relative;
  flex: 1;
  overflow-y: auto;
  padding: 20px max(24px, 50% - 680px) 24px;
  scroll-padding-block: 16px 96px;
}

main:focus-visible {
  outline: none;
}

main.stale {
  opacity: 0.55;
}

main > *,
form,
.card,
.halves > div,
details[open] > *,
fieldlink-log,
fieldlink-chart,
fieldlink-card-wait,
fieldlink-person-picker {
  min-width: 0;
}

main > *,
form,
.card,
.halves > div,
fieldlink-card-wait,
fieldlink-person-picker {
  display: flex;
  flex-direction: column;
  gap: 16px;
}

.card {
  gap: 12px;
  padding: 16px;
  border: var(--line);
  border-radius: var(--radius);
  background: var(--surface);
}

.card > .button {
  align-self: start;
}

.heading,
.title,
.actions,
.inline,
.chips {
  display: flex;
  flex-wrap: wrap;
  align-items: center;
  gap: 8px;
}

.heading {
  justify-content: space-between;
  gap: 8px 16px;
}

.title {
  flex-wrap: nowrap;
  min-width: 0;
  min-height: 40px;
}

.actions:not(:has(*)),
.chips:not(:has(*)) {
  display: none;
}

.halves,
.columns,
.tiles {
  display: grid;
  grid-template-columns: repeat(auto-fit, minmax(min(100%, 440px), 1fr));
  align-items: start;
  gap: 16px;
}

.tiles {
  grid-template-columns: repeat(auto-fill, minmax(min(100%, 312px), 1fr));
  align-items: stretch;
}

.phone-only {
  display: none;
}

.toast:not(:empty) {
  position: fixed;
  z-index: 2;
  bottom: 80px;
  left: 50%;
  max-width: 90vw;
  padding: 12px 20px;
  border-radius: 8px;
  background: var(--primary-text-color);
  color: var(--primary-background-color);
  transform: translateX(-50%);
  pointer-events: none;
}

@container panel (width < 800px) {
  nav {
    flex: 1;
  }

  nav a {
    flex: 1;
    flex-direction: column;
    justify-content: center;
    gap: 0;
    padding: 0;
    font-size: 11px;
  }

  .brand {
    display: none;
  }

  .bar {
    padding: 0 4px 0 12px;
  }

  .bar .button {
    margin-right: 0;
  }
}

@container panel (width < 640px) {
  main {
    padding: 12px 8px;
  }

  main > * {
    gap: 12px;
  }

  main > * > .heading {
    padding: 0 4px;
  }

  main > * > .heading .actions .button .icon {
    display: none;
  }

  h1 {
    font-size: 1.4em;
  }

  .card {
    padding: 12px;
  }

  .phone-only {
    display: contents;
  }
}
`;var le=`.loading {
  padding: 24px;
  text-align: center;
  /* Most answers come before anybody could read it. */
  animation: appear 0.2s 0.3s backwards;
}

@keyframes appear {
  from {
    opacity: 0;
  }
}

.empty {
  display: flex;
  flex-direction: column;
  align-items: center;
  gap: 8px;
  max-width: 480px;
  margin: 0 auto;
  padding: 24px 8px;
  text-align: center;
}

.empty > .icon {
  width: 48px;
  height: 48px;
  color: var(--secondary-text-color);
}

.empty .strong {
  font-size: 1.15em;
}

.empty .actions {
  justify-content: center;
  margin-top: 8px;
}

.all-well .empty > .icon {
  color: var(--success-color);
}

.list {
  list-style: none;
}

.list li,
.list li > a {
  display: flex;
  align-items: center;
  gap: 4px 12px;
}

.list li {
  flex-wrap: wrap;
  padding: 8px 0;
  border-top: var(--line);
}

.list li > a {
  flex: 1;
  min-height: 32px;
  color: inherit;
  text-decoration: none;
}

.list li > a:hover {
  color: var(--accent);
}

.list .text {
  flex: 1 1 12em;
}

.list s {
  color: var(--secondary-text-color);
}

.facts {
  display: flex;
  flex-wrap: wrap;
  gap: 8px 32px;
}

.facts dt {
  color: var(--secondary-text-color);
  font-size: 13px;
}

.figures dd {
  font-size: 1.45em;
  font-variant-numeric: tabular-nums;
}

.concerns h2 {
  display: flex;
  align-items: center;
  gap: 10px;
}

.concerns h2 .icon {
  width: 24px;
  height: 24px;
  color: var(--tone);
}

.door .summary {
  display: flex;
  align-items: center;
  gap: 12px;
}

.door h2 a {
  color: inherit;
}

.door .chips {
  justify-content: end;
  gap: 0;
  margin-left: auto;
}

.door .actions {
  gap: 6px;
}

.door .button {
  padding-inline: 12px;
}

.badge {
  display: grid;
  flex: none;
  place-items: center;
  width: 44px;
  height: 44px;
  border-radius: 50%;
  background: color-mix(in srgb, var(--tone) 16%, transparent);
  color: var(--tone);
}

.badge .icon {
  width: 24px;
  height: 24px;
}

.choices {
  min-height: 120px;
}

.preview {
  display: flex;
  flex-direction: column;
  gap: 8px;
  padding: 12px;
  border-radius: 8px;
  background: color-mix(in srgb, var(--primary-color) 10%, transparent);
}

.preview .facts {
  flex-direction: column;
  gap: 4px;
}

.preview .facts div {
  display: flex;
  justify-content: space-between;
  gap: 16px;
}

.preview .facts dd {
  flex: none;
}

fieldlink-chart {
  display: block;
}

.plot {
  height: 240px;
  overflow: hidden;
}

.readout {
  min-height: 1.45em;
  text-align: center;
}

.frames table {
  table-layout: fixed;
}

.frames th {
  width: 14em;
}

.frames th.brief {
  width: 8.5em;
}

.frames th:last-child {
  width: auto;
}

@container panel (width < 640px) {
  .figures .facts {
    gap: 8px 16px;
  }

  .figures .facts > div {
    flex: 1 1 120px;
  }

  .figures dd {
    font-size: 1.2em;
  }
}
`;var me=`.table {
  position: relative;
  overflow-x: auto;
  container: table / inline-size;
}

table {
  width: 100%;
  border-collapse: collapse;
}

th,
td {
  padding: 8px;
  text-align: left;
}

td {
  border-top: var(--line);
  overflow-wrap: break-word;
}

thead th {
  color: var(--secondary-text-color);
  font-size: 13px;
  font-weight: 500;
  vertical-align: bottom;
}

th button {
  padding: 0;
  border: none;
  background: none;
  text-align: inherit;
  cursor: pointer;
}

th[aria-sort] {
  color: var(--primary-text-color);
}

th .icon {
  width: 14px;
  height: 14px;
  margin-left: 2px;
  vertical-align: -2px;
}

tbody tr:not(.group):hover {
  background: color-mix(in srgb, var(--primary-text-color) 3%, transparent);
}

.group th {
  padding: 5px 8px;
  background: color-mix(in srgb, var(--primary-text-color) 5%, transparent);
  font-weight: 500;
}

.ticks {
  width: 34px;
  line-height: 0;
}

.number {
  text-align: right;
}

td.number,
td.brief {
  font-variant-numeric: tabular-nums;
  white-space: nowrap;
}

td.brief {
  width: 1%;
  color: var(--secondary-text-color);
}

td.lead,
td.wide {
  overflow-wrap: anywhere;
}

td.lead {
  min-width: 10em;
}

td.brief + td.lead {
  width: 32%;
}

td.actions {
  display: table-cell;
  text-align: right;
  white-space: nowrap;
}

td .button {
  min-height: 30px;
  padding: 2px 12px;
}

.selection {
  position: sticky;
  bottom: 0;
  display: flex;
  flex-wrap: wrap;
  align-items: center;
  gap: 4px 8px;
  padding: 8px 12px 8px 16px;
  border: 1px solid var(--primary-color);
  border-radius: var(--radius);
  background: var(--card-background-color);
  box-shadow: 0 2px 12px rgb(0 0 0 / 25%);
}

.selection .actions {
  margin-left: auto;
}

.pager {
  display: flex;
  align-items: center;
  justify-content: center;
  gap: 8px;
}

@container table (width < 600px) {
  table,
  tbody {
    display: block;
  }

  thead {
    display: none;
  }

  tbody tr {
    position: relative;
    display: flex;
    flex-wrap: wrap;
    gap: 4px 8px;
    padding: 10px 0;
    border-top: var(--line);
  }

  .with-ticks tr:not(.group) {
    padding-left: 32px;
  }

  tbody tr.group {
    padding: 0;
    border: none;
  }

  tbody tr:first-child,
  tbody .group + tr {
    border-top: none;
  }

  .group th {
    flex: 1;
    border-radius: 6px;
  }

  tbody td,
  tbody td.number {
    flex: 0 0 calc(50% - 4px);
    min-width: 0;
    padding: 0;
    border: none;
    text-align: left;
    white-space: normal;
  }

  td:not(.lead, .wide, .bare, .actions, .brief, .ticks)::before {
    content: attr(data-label);
    display: block;
    color: var(--secondary-text-color);
    font-size: 12px;
  }

  tbody td.blank {
    display: none;
  }

  tbody td.ticks {
    position: absolute;
    top: 12px;
    left: 4px;
  }

  tbody td.lead,
  tbody td.wide,
  tbody td.actions {
    flex: 1 0 100%;
    text-align: left;
  }

  tbody td.bare {
    flex: 0 1 auto;
    margin-right: 8px;
  }

  tbody td.lead {
    font-weight: 500;
  }

  /* A time stands at the end of the line that its event begins. */
  tbody td.brief {
    flex: none;
    order: -1;
    width: auto;
  }

  tbody td.brief + td.lead {
    flex-basis: 60%;
    width: auto;
    order: -2;
  }
}
`;var Zt={overview:y6,doors:h0,people:o6,meters:v0,lines:x0},gt=p`<fieldlink-overview></fieldlink-overview>`,ft=new Map([["doors",p`<fieldlink-doors></fieldlink-doors>`],["people",p`<fieldlink-people></fieldlink-people>`],["people/person",p`<fieldlink-person></fieldlink-person>`],["people/groups",p`<fieldlink-groups></fieldlink-groups>`],["people/import",p`<fieldlink-import kind="people"></fieldlink-import>`],["meters",p`<fieldlink-meters></fieldlink-meters>`],["meters/meter",p`<fieldlink-meter></fieldlink-meter>`],["meters/statement",p`<fieldlink-statement></fieldlink-statement>`],["meters/import",p`<fieldlink-import kind="meters"></fieldlink-import>`],["lines",p`<fieldlink-lines></fieldlink-lines>`],["lines/frames",p`<fieldlink-frames></fieldlink-frames>`]]),V4=()=>`${y0()} ${S1("id")}`,M0=class extends a5{constructor(){super(...arguments);this.narrow=!1;this.tabs=new r1(this,"overview/pages",{topics:["entries"],rest:1});this.look="";this.shown=V4();this.stops=[]}set hass(H){let V=T.hass;T.hass=H,L8(H.language);let{config:L,locale:r}=H,t=[H.language,r.time_format,L.time_zone,L.currency].join();(t!==this.look||H.dockedSidebar!==V?.dockedSidebar)&&this.requestUpdate(),H.themes!==V?.themes&&T.tell("theme"),this.look=t,this.start()}connectedCallback(){super.connectedCallback(),this.start()}disconnectedCallback(){super.disconnectedCallback(),U4();for(let H of this.stops.splice(0))H()}shouldUpdate(){return!!this.look&&r8()}render(){let H=ft.get(y0()),V=H?y0().split("/")[0]:"overview",L=this.narrow||T.hass.dockedSidebar==="always_hidden",r=t=>p`<a
      href=${C1(t==="overview"?"":t)}
      aria-current=${t===V?"page":h}
    >${p2(Zt[t])}<span>${o(`pages.${t}`)}</span></a>`;return p`<div class="frame" lang=${c5} @click=${this.followLink}>
      <header>
        <div class="bar">
          ${L?o3(o("common.menu"),g6,()=>this.toggleMenu()):h}
          <span class="brand">Fieldlink</span>
          <nav aria-label="Fieldlink">${this.tabs.value?.map(r)}</nav>
        </div>
        ${T.isStale?i1(o("common.stale"),"warning"):h}
      </header>
      <main tabindex="-1" class=${T.isStale?"stale":""}>
        ${N3(`${this.look} ${V4()}`,H??gt)}
      </main>
      <div class="dialogs"></div>
      <div class="toast" role="status"></div>
    </div>`}start(){this.stops.length||!this.isConnected||!this.look||(b0.root=this.renderRoot,this.stops=[f7(()=>{this.moved()}),T.listen(H=>H==="status"&&this.requestUpdate()),()=>T.stop()],T.start())}async moved(){if(V4()===this.shown)return;this.shown=V4(),U4(),this.requestUpdate(),await this.updateComplete;let H=this.renderRoot.querySelector("main");H?.scrollTo(0,0),this.shadowRoot?.activeElement||H?.focus()}followLink(H){let V=H.target.closest("a"),L=!(H.ctrlKey||H.metaKey||H.shiftKey||H.button);V&&!V.target&&L&&(H.preventDefault(),P5(V.pathname+V.search+V.hash))}toggleMenu(){this.dispatchEvent(new Event("hass-toggle-menu",{bubbles:!0,composed:!0}))}};M0.styles=[C8,de,se,me,le].map(l7),E([a2({type:Boolean})],M0.prototype,"narrow",2),M0=E([n1("fieldlink-panel")],M0);export{M0 as Panel};
/*! Bundled license information:

@lit/reactive-element/css-tag.js:
  (**
   * @license
   * Copyright 2019 Google LLC
   * SPDX-License-Identifier: BSD-3-Clause
   *)

@lit/reactive-element/reactive-element.js:
lit-html/lit-html.js:
lit-element/lit-element.js:
@lit/reactive-element/decorators/custom-element.js:
@lit/reactive-element/decorators/property.js:
@lit/reactive-element/decorators/state.js:
@lit/reactive-element/decorators/event-options.js:
@lit/reactive-element/decorators/base.js:
@lit/reactive-element/decorators/query.js:
@lit/reactive-element/decorators/query-all.js:
@lit/reactive-element/decorators/query-async.js:
@lit/reactive-element/decorators/query-assigned-nodes.js:
lit-html/directive.js:
lit-html/directives/repeat.js:
  (**
   * @license
   * Copyright 2017 Google LLC
   * SPDX-License-Identifier: BSD-3-Clause
   *)

lit-html/is-server.js:
  (**
   * @license
   * Copyright 2022 Google LLC
   * SPDX-License-Identifier: BSD-3-Clause
   *)

@lit/reactive-element/decorators/query-assigned-elements.js:
lit-html/directives/keyed.js:
  (**
   * @license
   * Copyright 2021 Google LLC
   * SPDX-License-Identifier: BSD-3-Clause
   *)

lit-html/directive-helpers.js:
lit-html/directives/live.js:
  (**
   * @license
   * Copyright 2020 Google LLC
   * SPDX-License-Identifier: BSD-3-Clause
   *)
*/
